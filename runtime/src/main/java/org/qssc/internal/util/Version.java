package org.qssc.internal.util;

/** The release. A test keeps it equal to the build's. */
public final class Version {
  public static final String NUMBER = "1.0.0";

  private Version() {}
}
