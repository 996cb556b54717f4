package org.qssc.internal.instance;

import org.qssc.internal.util.Rows;

/**
 * The states in groups whose derivatives read nothing of each other, as the neurons of a network
 * that only spikes connect.
 *
 * @param of by state, its group
 * @param start where each group begins among the members, and where the last one ends
 */
public record Groups(int[] of, int[] start, int[] members) {
  public static Groups of(Structure structure) {
    int states = structure.states();
    int[] parent = new int[states];
    for (int id = 0; id < states; id++) {
      parent[id] = id;
    }
    Rows readers = structure.derivativeReaders();
    for (int id = 0; id < states; id++) {
      for (int k = readers.first(id), end = readers.end(id); k < end; k++) {
        int one = root(parent, id);
        int other = root(parent, readers.entry(id, k));
        parent[Math.max(one, other)] = Math.min(one, other);
      }
    }
    // A parent comes before its children, so one pass turns parents into groups.
    int count = 0;
    for (int id = 0; id < states; id++) {
      parent[id] = parent[id] == id ? count++ : parent[parent[id]];
    }
    int[] start = new int[count + 1];
    for (int group : parent) {
      start[group + 1]++;
    }
    for (int group = 0; group < count; group++) {
      start[group + 1] += start[group];
    }
    int[] next = start.clone();
    int[] members = new int[states];
    for (int id = 0; id < states; id++) {
      members[next[parent[id]]++] = id;
    }
    return new Groups(parent, start, members);
  }

  private static int root(int[] parent, int id) {
    int node = id;
    while (parent[node] != node) {
      parent[node] = parent[parent[node]];
      node = parent[node];
    }
    return node;
  }

  public int count() {
    return start.length - 1;
  }

  public int largest() {
    int most = 0;
    for (int group = 0; group < count(); group++) {
      most = Math.max(most, start[group + 1] - start[group]);
    }
    return most;
  }
}
