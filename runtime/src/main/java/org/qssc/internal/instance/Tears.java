package org.qssc.internal.instance;

import java.util.Arrays;
import org.qssc.internal.code.LoopShape;
import org.qssc.internal.linear.Pattern;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.IntSet;
import org.qssc.internal.util.Rows;

/**
 * Chooses the members of a loop that are iterated. The compiler has chosen some; those of arrays,
 * whose cycles only now show, are added here.
 */
final class Tears {
  /** A longer chain of members that follow from each other may amplify its tear's rounding. */
  private static final int LONGEST_CHAIN = 12;

  private static final int OUTSIDE = -1;
  private static final int UNSEEN = -2;
  private static final int OPEN = -3;

  private final ModelInfo info;
  private final int[] family;
  private final Rows inputs;

  /** By element, one of the marks above, or the length of the chain behind it: 0 for a tear. */
  private final int[] depth;

  private final int[] position;
  private Pattern latest = new Pattern(new int[0], new int[0]);

  Tears(ModelInfo info, int[] family, Rows inputs) {
    this.info = info;
    this.family = family;
    this.inputs = inputs;
    depth = new int[family.length];
    position = new int[family.length];
    Arrays.fill(depth, OUTSIDE);
  }

  LoopShape shape(int[] component) {
    int flags = 0;
    for (int id : component) {
      flags |= info.families().get(family[id]).flags();
    }
    // A linear loop is solved in one go, which needs no guesses and is most stable untorn.
    boolean linear = (flags & FamilyInfo.IMPLICIT_CURVE) == 0;
    for (int id : component) {
      depth[id] =
          linear || info.families().get(family[id]).has(FamilyInfo.RESIDUAL | FamilyInfo.STEPWISE)
              ? 0
              : UNSEEN;
    }
    IntList followers = new IntList();
    for (int id : component) {
      if (depth[id] == UNSEEN) {
        follow(id, followers);
      }
    }
    int[] members = new int[component.length];
    int count = 0;
    for (int id : component) {
      if (depth[id] == 0) {
        members[count++] = id;
      }
    }
    System.arraycopy(followers.toArray(), 0, members, count, followers.size());
    Pattern pattern = pattern(members);
    for (int id : component) {
      depth[id] = OUTSIDE;
    }
    return new LoopShape(members, count, pattern, flags);
  }

  /** Depth first; a member that is met again while it is open becomes a tear. */
  private void follow(int root, IntList followers) {
    IntList path = new IntList();
    path.add(root);
    while (!path.isEmpty()) {
      int id = path.get(path.size() - 1);
      if (depth[id] == UNSEEN) {
        depth[id] = OPEN;
        position[id] = inputs.first(id);
      }
      if (position[id] < inputs.end(id)) {
        int input = inputs.entry(id, position[id]++);
        depth[input] = depth[input] == OPEN ? 0 : depth[input];
        if (depth[input] == UNSEEN) {
          path.add(input);
        }
      } else if (depth[path.pop()] == OPEN) {
        int longest = 0;
        for (int k = inputs.first(id), end = inputs.end(id); k < end; k++) {
          longest = Math.max(longest, depth[inputs.entry(id, k)]);
        }
        // The compiler's own chains, of scalars, keep their guesses few however long they are.
        depth[id] =
            longest < LONGEST_CHAIN || info.families().get(family[id]).rank() == 0
                ? longest + 1
                : 0;
        if (depth[id] > 0) {
          followers.add(id);
        }
      }
    }
  }

  private Pattern pattern(int[] members) {
    for (int k = 0; k < members.length; k++) {
      position[members[k]] = k;
    }
    int[] start = new int[members.length + 1];
    IntList columns = new IntList();
    IntSet row = new IntSet(members.length);
    for (int i = 0; i < members.length; i++) {
      row.add(i);
      for (int k = inputs.first(members[i]), end = inputs.end(members[i]); k < end; k++) {
        int input = inputs.entry(members[i], k);
        if (depth[input] != OUTSIDE) {
          row.add(position[input]);
        }
      }
      for (int k = 0; k < row.size(); k++) {
        columns.add(row.get(k));
      }
      row.clear();
      start[i + 1] = columns.size();
    }
    int[] all = columns.toArray();
    latest =
        Arrays.equals(start, latest.start()) && Arrays.equals(all, latest.columns())
            ? latest
            : new Pattern(start, all);
    return latest;
  }
}
