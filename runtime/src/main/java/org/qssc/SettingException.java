package org.qssc;

/** A setting or a file is wrong. */
public final class SettingException extends QsscException {
  private static final long serialVersionUID = 1;

  public SettingException(String message) {
    super(message);
  }
}
