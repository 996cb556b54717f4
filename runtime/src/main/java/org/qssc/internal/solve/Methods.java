package org.qssc.internal.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.qssc.Method;
import org.qssc.SettingException;
import org.qssc.internal.util.NearMiss;
import org.qssc.internal.util.Notes;

/** The names of the methods. */
public final class Methods {
  private static final String[][] SYNONYMS = {
    {"QSS", "QSS1"},
    {"LIQSS", "LIQSS1"},
    {"MLIQSS", "MLIQSS1"},
    {"ELIQSS", "ELIQSS1"},
    {"CHEQSS", "CHEQSS1"},
    {"EQSS1", "ELIQSS1"},
    {"EQSS2", "ELIQSS2"},
    {"EQSS3", "ELIQSS3"},
    {"DASSL", "BDF"},
    {"CVODE_BDF", "BDF"},
    {"IDA", "BDF"},
  };

  /** Methods that qssc lacks, each with the nearest that it has. */
  private static final String[][] STAND_INS = {
    {"QSS4", "QSS3"},
    {"CQSS", "ELIQSS1"},
    {"CQSS1", "LIQSS1"},
    {"CQSS2", "LIQSS2"},
    {"CQSS3", "LIQSS3"},
    {"MLIQSS3", "MLIQSS2"},
    {"LIQSS_BDF", "BDF"},
    {"CVODE_AM", "DOPRI"},
  };

  private Methods() {}

  public static Method parse(String name, Notes notes) {
    String wanted = name.strip().toUpperCase(Locale.ROOT);
    for (String[] synonym : SYNONYMS) {
      wanted = synonym[0].equals(wanted) ? synonym[1] : wanted;
    }
    for (String[] standIn : STAND_INS) {
      if (standIn[0].equals(wanted)) {
        Method nearest = Method.valueOf(standIn[1]);
        notes.add("warning: qssc has no " + name + "; it runs the nearest method, " + nearest);
        return nearest;
      }
    }
    List<String> known = new ArrayList<>();
    for (Method method : Method.values()) {
      if (method.name().equals(wanted)) {
        return method;
      }
      known.add(method.toString());
    }
    throw new SettingException(
        "there is no method "
            + name
            + NearMiss.suggest(name, known)
            + "\nThe methods are "
            + String.join(", ", known)
            + "; DASSL, CVODE_BDF and IDA mean BDF");
  }
}
