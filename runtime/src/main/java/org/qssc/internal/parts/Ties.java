package org.qssc.internal.parts;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Visitor;
import org.qssc.internal.instance.Inputs;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.Members;
import org.qssc.internal.instance.Structure;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.Space;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Rows;

/**
 * Finds what must stay in one part: an event, what it sets, and all that reads that. Only
 * continuous values may cross a cut. What depends on no state, such as a clock, ties nothing, and
 * every part has it.
 *
 * <p>Nodes are numbered as states, then discrete slots, watchers and clauses.
 */
final class Ties extends Inputs {
  /** More than this for each node means subscripts that vary, which reach whole arrays. */
  private static final int MOST_TOUCHES = 200;

  final int states;
  final int firstWatcher;
  final int firstClause;
  final int nodes;

  /** The nodes that depend on a state. */
  final BitSet local = new BitSet();

  /** By watcher or clause, the states that it reads. */
  final Rows statesRead;

  private final Instance instance;
  private final int[] parent;
  private final Rows.Builder reads = new Rows.Builder(0);
  private final Rows.Builder stateReads = new Rows.Builder(0);
  private final Rows.Builder writes = new Rows.Builder(0);
  private final Rows writers;
  private int node;
  private boolean writing;

  Ties(Instance instance) {
    super(instance.program(), instance.frame(), instance.structure().members());
    this.instance = instance;
    Structure structure = instance.structure();
    states = structure.states();
    firstWatcher = states + structure.discreteSlots();
    firstClause = firstWatcher + structure.members().of(Space.WATCHER).length;
    nodes = firstClause + structure.members().of(Space.CLAUSE).length;
    parent = new int[nodes];
    Arrays.setAll(parent, id -> id);
    walkAll();
    statesRead = stateReads.build(nodes);
    Rows readers = reads.build(nodes);
    Rows written = writes.build(nodes);
    writers = written.transposed(nodes);
    findLocal(readers, written);
    tie(readers, written);
  }

  private void walkAll() {
    Members members = instance.structure().members();
    for (Space space : List.of(Space.STATE, Space.WATCHER, Space.CLAUSE)) {
      int[] family = members.of(space);
      for (int id = 0; id < family.length; id++) {
        node =
            id + (space == Space.STATE ? 0 : space == Space.WATCHER ? firstWatcher : firstClause);
        if (family[id] >= 0) {
          walk(space, id);
          FamilyInfo info = instance.family(space, id);
          if (space == Space.CLAUSE) {
            walk(instance.program().routine(Purpose.TOUCHES), space, id);
          } else if (space == Space.WATCHER) {
            writes.add(node, states + instance.frame().ints[Frame.LEVEL_BASE] + id);
            if (info.has(FamilyInfo.DIRECT)) {
              writes.add(
                  node,
                  firstClause
                      + id
                      + members.firstId()[info.branches()[0]]
                      - members.firstId()[family[id]]);
            }
          }
          if (reads.size() + stateReads.size() + writes.size() > (long) MOST_TOUCHES * nodes) {
            throw new Fault(info.site(), "this reaches a whole array");
          }
        }
      }
    }
    instance.frame().visitor = new Visitor();
  }

  @Override
  public void writing(int on) {
    writing = on != 0;
  }

  @Override
  public void sideEffect() {
    throw new Fault(
        instance.family(Space.CLAUSE, node - firstClause).site(),
        "this clause draws, delays a value, calls C or ends the run");
  }

  @Override
  public void state(int id) {
    if (writing) {
      writes.add(node, id);
    } else {
      reads.add(id, node);
    }
    if (node >= states) {
      stateReads.add(node, id);
    }
  }

  @Override
  public void discrete(int slot) {
    if (writing) {
      writes.add(node, states + slot);
    } else {
      reads.add(states + slot, node);
    }
  }

  /** A writer shares the fate of what it writes. */
  private void findLocal(Rows readers, Rows written) {
    IntList pending = new IntList();
    List<Rows> ways = List.of(readers, written, writers);
    local.set(0, states);
    for (int id = 0; id < states; id++) {
      pending.add(id);
    }
    while (!pending.isEmpty()) {
      int from = pending.pop();
      for (Rows way : ways) {
        for (int k = way.first(from); k < way.end(from); k++) {
          int to = way.entry(from, k);
          if (!local.get(to)) {
            local.set(to);
            pending.add(to);
          }
        }
      }
    }
  }

  private void tie(Rows readers, Rows written) {
    BitSet jumps = new BitSet();
    for (int from = local.nextSetBit(firstWatcher); from >= 0; from = local.nextSetBit(from + 1)) {
      for (int k = written.first(from); k < written.end(from); k++) {
        join(from, written.entry(from, k));
        jumps.set(written.entry(from, k));
      }
    }
    for (int from = jumps.nextSetBit(0); from >= 0; from = jumps.nextSetBit(from + 1)) {
      for (int k = readers.first(from); k < readers.end(from); k++) {
        join(from, readers.entry(from, k));
      }
    }
  }

  /** The lowest node of those that are tied to one: a state, if there is one among them. */
  int root(int of) {
    int at = of;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  private void join(int one, int other) {
    int a = root(one);
    int b = root(other);
    parent[Math.max(a, b)] = Math.min(a, b);
  }

  boolean isWritten(int slot) {
    return !writers.isEmpty(states + slot);
  }
}
