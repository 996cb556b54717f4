package org.qssc.internal.meta;

import java.util.List;

/**
 * All that the runtime knows of a model apart from its code.
 *
 * @param fixedStates with the next two, the room taken by variables whose size the compiler knew
 */
public record ModelInfo(
    String name,
    Sources sources,
    List<VariableInfo> variables,
    List<FamilyInfo> families,
    List<String> strings,
    Experiment experiment,
    int flags,
    int intCount,
    int fixedStates,
    int fixedAlgebraics,
    int fixedDiscretes) {
  public static final int USES_PRE = 1;
  public static final int USES_INITIAL = 2;
  public static final int HAS_COLUMNS = 4;

  /** It calls the math package's random functions or a random graph generator. */
  public static final int DRAWS = 8;

  /** Chance may decide sizes, subscripts or graphs, so a path may need its own dependency graph. */
  public static final int RANDOM_STRUCTURE = 16;

  public static final int HAS_BLOCK_STEP = 32;

  /** It has the sweeps, and reads states' values through the frame's StateValues. */
  public static final int HAS_SWEEPS = 64;

  /** initial() holds while the start settles, and not for one event after that. */
  public static final int SETTLES_INITIAL = 128;

  /** Its text has homotopy(), or der() of an expression. */
  public static final int USES_CALCULUS = 256;

  public static final int CALLS_C = 512;

  /** It has the routines that partitions need. */
  public static final int HAS_PARTS = 1024;

  /** The clause of each jump only adds whole numbers to elements that its indices name. */
  public static final int JUMPS_COUNT = 2048;

  /** Only the bodies of clauses read pre(), so nothing follows from its moving on. */
  public static final int PRE_IN_BODIES = 4096;

  /** It has {@code Purpose.BLOCK_VALUE}. */
  public static final int HAS_BLOCK_VALUES = 8192;

  /** It has {@code Purpose.ALGEBRAIC_TANGENT}. */
  public static final int HAS_TANGENTS = 16384;

  public boolean has(int flag) {
    return (flags & flag) != 0;
  }

  public boolean hasNoise() {
    for (FamilyInfo family : families) {
      if (family.has(FamilyInfo.NOISY)) {
        return true;
      }
    }
    return false;
  }

  public boolean hasFamily(FamilyKind kind) {
    for (FamilyInfo family : families) {
      if (family.kind() == kind) {
        return true;
      }
    }
    return false;
  }

  public boolean isRandom() {
    return has(DRAWS) || hasNoise() || hasFamily(FamilyKind.JUMP);
  }

  /** Whether any family has one of some flags. */
  public boolean hasFamily(int familyFlags) {
    for (FamilyInfo family : families) {
      if (family.has(familyFlags)) {
        return true;
      }
    }
    return false;
  }
}
