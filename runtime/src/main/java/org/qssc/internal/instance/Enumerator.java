package org.qssc.internal.instance;

import java.util.Arrays;
import org.qssc.internal.code.AlgebraicOrder;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Visitor;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Space;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.util.Limits;
import org.qssc.internal.util.Rows;

/** Numbers the members of every family, and checks that each element has exactly one equation. */
final class Enumerator {
  private final Program program;
  private final ModelInfo info;
  private final Frame frame;
  private final int[] sizes = new int[Space.COUNT];
  private final int[][] family = new int[Space.COUNT][];
  private final int[][] indices = new int[Frame.MAX_LOOPS * Space.COUNT][];
  private final int[] firstId;
  private final boolean forStart;

  /** The initial system has families of its own, which are numbered before it is solved. */
  Enumerator(Program program, Frame frame, boolean forStart) {
    this.forStart = forStart;
    this.program = program;
    this.info = program.info();
    this.frame = frame;
    this.firstId = new int[info.families().size()];
  }

  Members enumerate() {
    sizes[Space.STATE.ordinal()] = frame.layout.states();
    sizes[Space.ALGEBRAIC.ordinal()] = frame.layout.algebraics();
    placeBoxes(false);
    int firstJump = sizes[Space.WATCHER.ordinal()];
    placeBoxes(true);
    for (int space = 0; space < Space.COUNT; space++) {
      family[space] = new int[sizes[space]];
      Arrays.fill(family[space], -1);
    }
    // A derivative may exist only where no algebraic equation does.
    number(true);
    frame.algebraics.connect(family[Space.ALGEBRAIC.ordinal()], AlgebraicOrder.NONE, Rows.EMPTY);
    number(false);
    for (VariableInfo variable : info.variables()) {
      if (!forStart
          && !variable.has(VariableInfo.HIDDEN)
          && (variable.role() == Role.STATE || variable.role() == Role.ALGEBRAIC)) {
        requireEquations(variable);
      }
    }
    return new Members(family, firstId, indices, firstJump);
  }

  private void number(boolean algebraic) {
    for (int f = 0; f < firstId.length; f++) {
      FamilyInfo members = info.families().get(f);
      if ((members.kind() == FamilyKind.ALGEBRAIC) == algebraic
          && (algebraic && members.has(FamilyInfo.START)) == forStart) {
        visit(f, new Numbering(f));
      }
    }
  }

  private void visit(int f, Visitor visitor) {
    frame.visitor = visitor;
    program.routine(Purpose.ENUMERATE).run(frame, f, 0, 0);
  }

  private void placeBoxes(boolean jumps) {
    for (int f = 0; f < firstId.length; f++) {
      FamilyInfo members = info.families().get(f);
      if (!forStart
          && !members.kind().isEquation()
          && (members.kind() == FamilyKind.JUMP) == jumps) {
        Box box = new Box(members);
        visit(f, box);
        int space = members.kind().space().ordinal();
        firstId[f] = sizes[space];
        sizes[space] += box.place(sizes[space]);
      }
    }
  }

  /** The smallest box around a family's loop indices. */
  private final class Box extends Visitor {
    private final FamilyInfo members;
    private final int[] least;
    private final int[] greatest;
    private int count;

    Box(FamilyInfo members) {
      this.members = members;
      least = new int[members.rank()];
      greatest = new int[members.rank()];
    }

    @Override
    public void member(int target) {
      for (int d = 0; d < least.length; d++) {
        least[d] = count == 0 ? frame.cursor[d] : Math.min(least[d], frame.cursor[d]);
        greatest[d] = count == 0 ? frame.cursor[d] : Math.max(greatest[d], frame.cursor[d]);
      }
      requireRoom(++count);
    }

    int place(int first) {
      int origin = first;
      long stride = 1;
      for (int d = least.length - 1; d >= 0; d--) {
        frame.ints[members.layoutAt() + 1 + d] = (int) stride;
        origin -= least[d] * (int) stride;
        stride *= (long) greatest[d] - least[d] + 1;
        requireRoom(first + stride);
      }
      frame.ints[members.layoutAt()] = origin;
      return count == 0 ? 0 : (int) stride;
    }

    private void requireRoom(long ids) {
      if (ids > Limits.ELEMENTS) {
        throw new Fault(
            members.site(),
            "these loops make more than " + Limits.ELEMENTS + " conditions, which is the limit");
      }
    }
  }

  private final class Numbering extends Visitor {
    private final int index;
    private final FamilyInfo members;
    private final Space space;

    Numbering(int index) {
      this.index = index;
      members = info.families().get(index);
      space = members.kind().space();
    }

    @Override
    public void member(int target) {
      int id = target;
      int[] owners = family[space.ordinal()];
      if (members.kind().isEquation()) {
        if (owners[id] >= 0) {
          throw doubled(
              frame.layout.name(space == Space.STATE ? Role.STATE : Role.ALGEBRAIC, id),
              owners[id],
              index);
        }
        frame.ints[members.layoutAt()] = id - frame.cursor[0];
      } else {
        id = frame.ints[members.layoutAt()];
        for (int d = 0; d < members.rank(); d++) {
          id += frame.cursor[d] * frame.ints[members.layoutAt() + 1 + d];
        }
      }
      owners[id] = index;
      for (int d = 0; members.has(FamilyInfo.TABLED) && d < members.rank(); d++) {
        int table = space.indexTable(d);
        if (indices[table] == null) {
          indices[table] = new int[owners.length];
        }
        indices[table][id] = frame.cursor[d];
      }
    }
  }

  private void requireEquations(VariableInfo variable) {
    int[] owners =
        family[(variable.role() == Role.STATE ? Space.STATE : Space.ALGEBRAIC).ordinal()];
    int base = frame.layout.base(variable);
    int twinBase =
        variable.twin() < 0 ? -1 : frame.layout.base(info.variables().get(variable.twin()));
    for (int k = 0, size = frame.layout.size(variable); k < size; k++) {
      int own = owners[base + k];
      int other = twinBase < 0 ? -1 : family[Space.ALGEBRAIC.ordinal()][twinBase + k];
      if (own < 0 && other < 0) {
        throw new Fault(
            variable.site(),
            frame.layout.name(variable, base + k)
                + " has no equation. Add one, or check the bounds of the loops");
      }
      if (own >= 0 && other >= 0) {
        throw doubled(frame.layout.name(variable, base + k), own, other);
      }
    }
  }

  private Fault doubled(String element, int first, int second) {
    String where =
        first == second
            ? "this loop gives it both"
            : "the other is at " + info.sources().place(info.families().get(first).site());
    return new Fault(
        info.families().get(second).site(),
        element
            + " has two equations; "
            + where
            + ". Remove one, or check the bounds of the loops");
  }
}
