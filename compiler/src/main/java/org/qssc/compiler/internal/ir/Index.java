package org.qssc.compiler.internal.ir;

/** A loop's whole-number index. */
public final class Index implements Symbol {
  public final String name;

  public Index(String name) {
    this.name = name;
  }
}
