package org.qssc.compiler.internal.flatten;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.Item;

/**
 * A function with all that it inherits, and its records taken apart.
 *
 * @param inline whether its annotation asks for that
 */
public record FlatFunction(
    String name,
    int site,
    List<Declaration> variables,
    List<Item> body,
    Definition.@Nullable External external,
    boolean inline,
    List<Derivative> derivatives,
    Linkage linkage) {
  /**
   * What the declaration of an external function says of its C code.
   *
   * @param destructor for a constructor, the function that ends its objects; else empty
   */
  public record Linkage(
      boolean pure,
      boolean impure,
      List<String> includes,
      List<String> libraries,
      List<Path> includeFolders,
      List<Path> libraryFolders,
      String destructor) {}

  /**
   * A derivative annotation: the inputs whose derivatives it does without, and those whose
   * derivatives must be 0.
   */
  public record Derivative(String function, int order, Set<String> ignored, Set<String> steady) {}
}
