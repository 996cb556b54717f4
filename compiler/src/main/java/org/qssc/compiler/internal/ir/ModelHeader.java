package org.qssc.compiler.internal.ir;

import java.util.List;
import org.qssc.internal.meta.Experiment;
import org.qssc.internal.meta.Sources;

/**
 * What every stage passes on.
 *
 * @param columns the annotation's columns, each an element over a domain
 * @param remarks what was done to the equations, in words
 * @param flags see {@code ModelInfo}
 */
public record ModelHeader(
    String name,
    Sources sources,
    List<String> strings,
    Experiment experiment,
    List<Equation> columns,
    List<String> remarks,
    int flags) {
  public ModelHeader {
    strings = List.copyOf(strings);
    columns = List.copyOf(columns);
    remarks = List.copyOf(remarks);
  }

  public boolean has(int flag) {
    return (flags & flag) != 0;
  }

  public ModelHeader with(List<String> allStrings, List<String> allRemarks, int moreFlags) {
    return new ModelHeader(
        name, sources, allStrings, experiment, columns, allRemarks, flags | moreFlags);
  }
}
