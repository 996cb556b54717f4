package org.qssc.internal.engine.chance;

import org.jspecify.annotations.Nullable;
import org.qssc.internal.random.Keys;

/**
 * Exact draws from many rates, by thinning. A round takes several candidates from the tree at once,
 * so that their cache misses overlap, and leaves its sums as they are until the round ends. Each
 * rise of a rate meanwhile is one more source of candidates, and a candidate is taken with the
 * chance that its rate is of all its sources together.
 */
final class JumpRound {
  /** With fewer jumps, a draw from the tree costs too little to be worth it. */
  static final int LEAST_JUMPS = 1 << 9;

  static final int REJECTED = -1;

  private static final int MOST_CANDIDATES = RateLookahead.MOST;

  /** A round draws at most this share of the jumps that are likely, so few candidates go stale. */
  private static final double SHARE = 1.0 / 64;

  /** A round ends early after so many changes, or once rises make up this share of the total. */
  private static final int MOST_CHANGES = 1 << 9;

  private static final double MOST_RISE = 1.0 / 8;

  private static final int BUCKETS = 1 << 13;

  private final RateTree tree;
  private final @Nullable RateLookahead lookahead;
  private final int[] candidates = new int[MOST_CANDIDATES];
  private final double[] shares = new double[MOST_CANDIDATES];

  /** The changes of this round: the jump, its rate before, and by how much that rose, or 0. */
  private final int[] changed;

  private final double[] before = new double[MOST_CHANGES + 1];
  private final double[] rises = new double[MOST_CHANGES + 1];

  /** False for the buckets in which no jump has changed. */
  private final boolean[] touched = new boolean[BUCKETS];

  private int changes;
  private int waiting;
  private double risen;
  private long key;
  private long draws;

  JumpRound(RateTree tree, @Nullable RateLookahead lookahead) {
    this.tree = tree;
    changed = new int[tree.rates.length + MOST_CHANGES];
    this.lookahead = lookahead;
  }

  void reset(long streamKey) {
    key = streamKey;
    draws = 0;
    waiting = 0;
    settle();
  }

  /** The rate at which candidates come. */
  double total() {
    return tree.total() + risen;
  }

  void change(int jump, double rate) {
    double old = tree.rates[jump];
    if (rate != old) {
      tree.rates[jump] = rate;
      int at = Math.min(changes, MOST_CHANGES);
      changed[changes++] = jump;
      touched[jump & (BUCKETS - 1)] = true;
      before[at] = old;
      rises[at] = 0.5 * (rate - old + Math.abs(rate - old));
      risen += rises[at];
    }
  }

  /** After the changes of an instant. Candidates that nobody has looked at may be dropped. */
  void settle() {
    if (waiting == 0 || changes >= MOST_CHANGES || risen > MOST_RISE * tree.total()) {
      tree.addUp(changed, changes);
      while (changes != 0) {
        touched[changed[--changes] & (BUCKETS - 1)] = false;
      }
      waiting = 0;
      risen = 0;
    }
  }

  /** The jump that fires now, or {@link #REJECTED}. */
  int draw() {
    if (waiting == 0) {
      begin();
    }
    double share = risen == 0 ? 0 : uniform() * total();
    if (risen > 0 && share < risen) {
      return thin(risenAt(share));
    }
    int jump = candidates[--waiting];
    return touched[jump & (BUCKETS - 1)] ? thin(jump) : jump;
  }

  private void begin() {
    candidates[0] = tree.find(uniform());
    int count =
        (int)
            Math.max(
                1, Math.min(MOST_CANDIDATES, SHARE * tree.total() / tree.rates[candidates[0]]));
    for (int k = 1; k < count; k++) {
      shares[k] = uniform();
    }
    tree.findAll(shares, candidates, 1, count);
    // They are taken from the end. The first draw chose the count, so it must not come last.
    int first = candidates[0];
    candidates[0] = candidates[count - 1];
    candidates[count - 1] = first;
    waiting = count;
    if (lookahead != null) {
      lookahead.fetchAround(candidates, count);
    }
  }

  private int risenAt(double share) {
    double left = share;
    int at = changes - 1;
    for (; at > 0 && left >= rises[at]; at--) {
      left -= rises[at];
    }
    return changed[at];
  }

  private int thin(int jump) {
    double first = tree.rates[jump];
    double rise = 0;
    for (int at = changes; at-- != 0; ) {
      if (changed[at] == jump) {
        first = before[at];
        rise += rises[at];
      }
    }
    if (uniform() * (first + rise) < tree.rates[jump]) {
      return jump;
    }
    waiting = 0;
    return REJECTED;
  }

  private double uniform() {
    return Keys.unit(Keys.bits(key, draws++));
  }
}
