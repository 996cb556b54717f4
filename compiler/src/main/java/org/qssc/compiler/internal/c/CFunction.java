package org.qssc.compiler.internal.c;

import java.util.ArrayList;
import java.util.List;
import org.qssc.compiler.internal.flatten.FlatFunction;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.internal.code.Foreign;

/** One call of C, as a model's function makes it. A result is the last argument. */
public record CFunction(
    String name,
    int site,
    List<Argument> arguments,
    boolean returns,
    FlatFunction.Linkage linkage) {
  /** The kind is one of {@link Foreign}'s. */
  public record Argument(int kind, boolean isArray, boolean isWritten, boolean isSize) {
    String element() {
      return switch (kind) {
        case Foreign.REAL -> "double";
        case Foreign.INTEGER -> "int";
        case Foreign.STRING -> "const char *";
        default -> "void *";
      };
    }

    /** As section 12.9.1 of the specification has it. */
    String declared() {
      return isSize ? "size_t" : element() + (isArray || isWritten ? " *" : "");
    }
  }

  private List<Argument> passed() {
    return arguments.subList(0, arguments.size() - (returns ? 1 : 0));
  }

  /** For a function that no header declares. */
  String prototype() {
    return (returns ? arguments.get(arguments.size() - 1).element() : "void")
        + " "
        + name
        + "("
        + (passed().isEmpty() ? "void" : String.join(", ", Lists.map(passed(), Argument::declared)))
        + ");";
  }

  /** C converts the scalars to what its own prototype says. */
  String call() {
    List<String> values = new ArrayList<>();
    for (Argument argument : arguments) {
      boolean byValue =
          values.size() == passed().size() || !(argument.isArray || argument.isWritten);
      values.add(
          (byValue ? "*" : "") + "(" + argument.element() + " *)qssc_at[" + values.size() + "]");
    }
    return (returns ? values.remove(values.size() - 1) + " = " : "")
        + name
        + "("
        + String.join(", ", values)
        + ");";
  }
}
