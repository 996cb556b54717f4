package org.qssc.internal.parts;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.Members;
import org.qssc.internal.instance.Structure;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.meta.Space;
import org.qssc.internal.util.IntSet;
import org.qssc.internal.util.Rows;

/**
 * Gives each state, discrete slot, watcher and clause to one part, so that the parts are even and
 * few values cross.
 */
final class Cut {
  static final int EVERY_PART = -1;

  /** A state with more readers or inputs than this says nothing of what lies near what. */
  private static final int HUB = 32;

  /**
   * With more than this share of the states read from other parts, passing them on outweighs the
   * gain.
   */
  private static final double MOST_CROSSING = 0.25;

  final int parts;

  /** By node, as {@link Ties} numbers them. */
  private final int[] owner;

  private final Ties ties;
  private final Structure structure;
  private final int[][] imports;

  /** A fault says why the model cannot be cut. */
  Cut(Instance instance, int parts) {
    this.parts = parts;
    structure = instance.structure();
    ties = new Ties(instance);
    owner = new int[ties.nodes];
    int[] weight = new int[ties.states];
    for (int id = 0; id < ties.states; id++) {
      weight[ties.root(id)] += structure.members().of(Space.STATE)[id] < 0 ? 0 : 1;
    }
    int total = Arrays.stream(weight).sum();
    int largest = Arrays.stream(weight).max().orElse(0);
    if (total < parts || 2 * largest > total + 1) {
      throw new Fault(
          Sources.NOWHERE,
          total < parts
              ? "it has only " + total + " states"
              : "events tie "
                  + largest
                  + " of its "
                  + total
                  + " states together, and only continuous values can cross a cut");
    }
    long placed = 0;
    for (int root : nearOrder()) {
      owner[root] = (int) Math.min(parts - 1, (placed + weight[root] / 2) * parts / total);
      placed += weight[root];
    }
    placeEvents();
    imports = findImports();
    long crossing = Arrays.stream(imports).mapToLong(ids -> ids.length).sum();
    if (crossing > MOST_CROSSING * total + 4L * parts) {
      throw new Fault(
          Sources.NOWHERE,
          crossing
              + " values would cross the cuts between its "
              + total
              + " states, as in a dense network or a sum over all");
    }
  }

  /** Breadth first, as in Cuthill and McKee's ordering, which keeps neighbours close. */
  private int[] nearOrder() {
    Rows readers = structure.derivativeReaders();
    Rows.Builder edges = new Rows.Builder(0);
    for (int id = 0; id < ties.nodes; id++) {
      Rows near = id < ties.states ? readers : ties.statesRead;
      for (int k = near.first(id);
          k < near.end(id) && near.end(id) - near.first(id) <= HUB && ties.root(id) < ties.states;
          k++) {
        edges.add(ties.root(id), ties.root(near.entry(id, k)));
        edges.add(ties.root(near.entry(id, k)), ties.root(id));
      }
    }
    Rows neighbours = edges.build(ties.states);
    IntSet order = new IntSet(ties.states);
    for (int seed = 0, next = 0; seed < ties.states; seed++) {
      order.add(ties.root(seed));
      for (; next < order.size(); next++) {
        int at = order.get(next);
        for (int k = neighbours.first(at);
            k < neighbours.end(at) && neighbours.end(at) - neighbours.first(at) <= HUB * HUB;
            k++) {
          order.add(neighbours.entry(at, k));
        }
      }
    }
    return order.toArray();
  }

  /** An event that sets no state goes to a state that it reads. */
  private void placeEvents() {
    for (int id = ties.firstWatcher; id < ties.nodes; id++) {
      if (ties.root(id) >= ties.states && !ties.statesRead.isEmpty(id)) {
        owner[ties.root(id)] =
            owner[ties.root(ties.statesRead.entry(id, ties.statesRead.first(id)))];
      }
    }
    for (int id = 0; id < ties.nodes; id++) {
      owner[id] = ties.local.get(id) ? owner[ties.root(id)] : EVERY_PART;
    }
  }

  private int[][] findImports() {
    Rows readers = structure.derivativeReaders();
    BitSet[] read = new BitSet[parts];
    Arrays.setAll(read, part -> new BitSet());
    for (int id = 0; id < ties.nodes; id++) {
      Rows near = id < ties.states ? readers : ties.statesRead;
      for (int k = near.first(id); k < near.end(id); k++) {
        int other = near.entry(id, k);
        if (owner[other] != owner[id]) {
          read[owner[id < ties.states ? other : id]].set(id < ties.states ? id : other);
        }
      }
    }
    return Arrays.stream(read).map(ids -> ids.stream().toArray()).toArray(int[][]::new);
  }

  int ownerOfState(int id) {
    return owner[id];
  }

  int ownerOfSlot(int slot) {
    return owner[ties.states + slot];
  }

  /** The states of other parts that a part reads. */
  int[] imports(int part) {
    return imports[part];
  }

  /**
   * The slots that a part's events can change; the first part also speaks for those that all have.
   */
  int[] slots(int part) {
    return IntStream.range(0, structure.discreteSlots())
        .filter(slot -> ties.isWritten(slot) && Math.max(0, ownerOfSlot(slot)) == part)
        .toArray();
  }

  Members members(int part) {
    Members all = structure.members();
    int[][] family = all.family().clone();
    for (Space space : List.of(Space.STATE, Space.WATCHER, Space.CLAUSE)) {
      int[] kept = all.of(space).clone();
      int first =
          space == Space.STATE ? 0 : space == Space.WATCHER ? ties.firstWatcher : ties.firstClause;
      for (int id = 0; id < kept.length; id++) {
        kept[id] = owner[first + id] == part || owner[first + id] == EVERY_PART ? kept[id] : -1;
      }
      family[space.ordinal()] = kept;
    }
    return new Members(family, all.firstId(), all.indices(), all.firstJump());
  }
}
