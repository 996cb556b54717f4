package org.qssc.compiler.internal.flatten;

import java.util.List;
import org.qssc.compiler.internal.syntax.Definition;

/**
 * A model without components or inheritance. An array of components has become arrays of variables,
 * and loops.
 *
 * @param experiment the settings of its annotation
 * @param symbols also knows the constants and functions of other classes, which are flattened on
 *     demand
 */
public record FlatClass(
    String name,
    List<Declaration> variables,
    List<Definition.Section> sections,
    List<Definition.Modifier> experiment,
    Symbols symbols) {
  public FlatClass {
    variables = List.copyOf(variables);
    sections = List.copyOf(sections);
    experiment = List.copyOf(experiment);
  }
}
