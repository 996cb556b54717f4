package org.qssc.internal.util;

import java.util.Locale;

/** Finds the name that the user probably meant. */
public final class NearMiss {
  private NearMiss() {}

  /** "; did you mean x?", or nothing if no name is close. */
  public static String suggest(String wanted, Iterable<String> names) {
    String lower = wanted.toLowerCase(Locale.ROOT);
    int least = Math.min(3, (wanted.length() + 2) / 3) + 1;
    String best = null;
    for (String name : names) {
      if (Math.abs(name.length() - wanted.length()) < least && wanted.length() < 200) {
        int distance = distance(lower, name.toLowerCase(Locale.ROOT));
        if (distance < least && distance < wanted.length()) {
          least = distance;
          best = name;
        }
      }
    }
    return best == null ? "" : "; did you mean " + best + "?";
  }

  // Edit distance in which swapping two neighbours costs 1.
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
