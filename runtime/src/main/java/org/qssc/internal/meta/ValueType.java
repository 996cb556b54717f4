package org.qssc.internal.meta;

/** The ordinals are stored in generated classes. */
public enum ValueType {
  REAL("Real"),
  INTEGER("Integer"),
  BOOLEAN("Boolean"),
  STRING("String");

  private final String spelling;

  ValueType(String spelling) {
    this.spelling = spelling;
  }

  public boolean isNumber() {
    return this == REAL || this == INTEGER;
  }

  @Override
  public String toString() {
    return spelling;
  }
}
