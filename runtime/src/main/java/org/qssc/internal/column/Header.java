package org.qssc.internal.column;

import java.util.ArrayList;
import java.util.List;

/** What a result's columns are, apart from time, and the parameters that go with them. */
public record Header(List<Column> columns, List<Column> parameters, double[] parameterValues) {
  public record Column(String name, String unit, String description, boolean stepwise) {
    public Column renamed(String other) {
      return new Column(other, unit, description, false);
    }
  }

  public static Header of(List<String> names) {
    List<Column> columns = new ArrayList<>();
    for (String name : names) {
      columns.add(new Column(name, "", "", false));
    }
    return new Header(columns, List.of(), new double[0]);
  }

  public List<String> names() {
    List<String> names = new ArrayList<>();
    for (Column column : columns) {
      names.add(column.name);
    }
    return List.copyOf(names);
  }
}
