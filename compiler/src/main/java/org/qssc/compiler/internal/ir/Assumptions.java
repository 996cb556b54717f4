package org.qssc.compiler.internal.ir;

import java.util.LinkedHashSet;
import java.util.Set;
import org.qssc.internal.meta.Role;

/** Words the failure of what the compiler assumed of some parameters. */
public final class Assumptions {
  private Assumptions() {}

  public static String message(Expr condition) {
    Set<String> names = new LinkedHashSet<>();
    collect(condition, names);
    return "the equations here were compiled for another value of "
        + String.join(" or ", names)
        + "; give the value with --set when compiling"
        + (names.stream().anyMatch(name -> name.contains("[:]"))
            ? ", and for all elements, since they share these equations"
            : "");
  }

  private static void collect(Expr root, Set<String> names) {
    root.walk(
        expr -> {
          if (expr.op == Op.SIZE) {
            collect(expr.variable().sizes.get((int) expr.value), names);
          } else if (expr.isRef(Role.PARAMETER)) {
            names.add(expr.variable().name);
          }
          return true;
        });
  }
}
