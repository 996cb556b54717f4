package org.qssc.internal.solve;

import java.util.Objects;
import org.qssc.Method;
import org.qssc.internal.instance.Program;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Space;
import org.qssc.internal.meta.VariableInfo;

/**
 * What is the same for every run of one model with one method. A copy of the engine takes it into
 * static final fields, which the JIT folds, so that a feature that the model lacks costs nothing.
 */
public record Specialization(
    Program program, Method method, boolean adaptsQuanta, boolean parted, boolean traced) {
  private static final ThreadLocal<Specialization> LOADING = new ThreadLocal<>();

  /** For the copy of the engine that this thread is initializing. */
  public static Specialization current() {
    return Objects.requireNonNull(LOADING.get());
  }

  <T> T load(ClassLoader loader, String enginePackage, String name, Class<T> type)
      throws ReflectiveOperationException {
    LOADING.set(this);
    try {
      Class.forName(enginePackage + "Fixed", true, loader);
      return loader.loadClass(enginePackage + name).asSubclass(type).getConstructor().newInstance();
    } finally {
      LOADING.remove();
    }
  }

  /** Whether a family of a space has all of some flags and none of others. */
  public boolean any(Space space, int with, int without) {
    for (FamilyInfo family : program.info().families()) {
      if (family.kind().space() == space
          && (family.flags() & with) == with
          && !family.has(without)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a jump has any of some flags. */
  public boolean anyJump(int flags) {
    for (FamilyInfo family : program.info().families()) {
      if (family.kind() == FamilyKind.JUMP && family.has(flags)) {
        return true;
      }
    }
    return false;
  }

  /** The number of states if no setting can change it, or −1. */
  public int fixedStates() {
    for (VariableInfo variable : program.info().variables()) {
      if (variable.role() == Role.STATE && variable.fixedPlace().length == 0) {
        return -1;
      }
    }
    return program.info().fixedStates();
  }

  /** The number of the one family of a kind, or −1. */
  public int onlyFamily(FamilyKind kind) {
    int found = -1;
    int count = 0;
    for (int f = 0; f < program.info().families().size(); f++) {
      if (program.info().families().get(f).kind() == kind) {
        found = f;
        count++;
      }
    }
    return count == 1 ? found : -1;
  }

  public boolean anyClock() {
    for (FamilyInfo family : program.info().families()) {
      if (family.isClock()) {
        return true;
      }
    }
    return false;
  }
}
