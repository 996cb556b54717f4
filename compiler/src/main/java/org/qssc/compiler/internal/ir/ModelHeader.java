package org.qssc.compiler.internal.ir;

import java.util.List;
import org.qssc.internal.meta.Experiment;
import org.qssc.internal.meta.Sources;

/**
 * What every stage passes on as lowering left it.
 *
 * @param columns the annotation's columns, each an element over a domain
 * @param flags see {@code ModelInfo}
 */
public record ModelHeader(
    String name,
    Sources sources,
    List<String> strings,
    Experiment experiment,
    List<Equation> columns,
    int flags) {
  public ModelHeader {
    strings = List.copyOf(strings);
    columns = List.copyOf(columns);
  }

  public boolean has(int flag) {
    return (flags & flag) != 0;
  }
}
