package org.qssc.compiler.internal.ir;

/** A user's static method; its parameters and result are double, int or boolean. */
public final class JavaMethod implements Symbol {
  public final String owner;
  public final String name;
  public final String descriptor;

  public JavaMethod(String owner, String name, String descriptor) {
    this.owner = owner;
    this.name = name;
    this.descriptor = descriptor;
  }
}
