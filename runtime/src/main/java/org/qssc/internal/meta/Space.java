package org.qssc.internal.meta;

/** The four ranges of ids that members of families take. */
public enum Space {
  STATE,
  ALGEBRAIC,
  WATCHER,
  CLAUSE;

  public static final int COUNT = 4;

  /** Where {@link Frame#indices} keeps the loop index at this depth. */
  public int indexTable(int depth) {
    return depth * COUNT + ordinal();
  }
}
