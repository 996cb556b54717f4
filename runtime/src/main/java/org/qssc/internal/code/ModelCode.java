package org.qssc.internal.code;

/** What a generated class gives the runtime. */
public interface ModelCode {
  /** The version of this package's contract that the compiler targets; see docs/architecture.md. */
  int INTERFACE_VERSION = 2;

  /** The encoded {@code ModelInfo}. */
  String description();

  /** The code for the {@link Purpose} of this ordinal; its class loads on first use. */
  Routine routine(int purpose);
}
