package org.qssc.compiler.internal.ir;

import java.util.List;
import java.util.Locale;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Sources;

/** The text of a stage's result, section by section. An empty section is left out. */
public final class Listing {
  private static final String INDENT = "  ";

  private final StringBuilder text = new StringBuilder();

  public Listing section(String title, List<String> lines) {
    if (!lines.isEmpty()) {
      text.append(title).append('\n');
      lines.forEach(line -> text.append(INDENT).append(line).append('\n'));
    }
    return this;
  }

  public Listing variables(Variables variables) {
    List<Variable> declared =
        variables.all().stream().filter(variable -> variable.site != Sources.NOWHERE).toList();
    return section("variables", Lists.map(declared, Listing::of));
  }

  public Listing equations(String title, List<Equation> equations) {
    return section(
        title,
        Lists.map(
            equations,
            equation -> of(equation.domain()) + equation.left() + " = " + equation.right()));
  }

  public Listing families(String title, List<? extends Family> families) {
    return section(title, Lists.map(families, Listing::of));
  }

  public Listing statements(String title, List<Stmt> block) {
    return section(title, Lists.map(block, Listing::of));
  }

  public static String of(Variable variable) {
    return Printer.word(variable.role)
        + " "
        + variable.type
        + " "
        + variable.name
        + Printer.subscripts(Lists.map(variable.sizes, Expr::toString));
  }

  public static String of(Family family) {
    String text;
    if (family instanceof Family.Derivative derivative) {
      text =
          "der("
              + derivative.target()
              + ") := "
              + derivative.value()
              + (derivative.noise().is(0) ? "" : " holding " + derivative.noise());
    } else if (family instanceof Family.Algebraic algebraic) {
      text =
          algebraic.target()
              + (algebraic.has(FamilyInfo.RESIDUAL) ? " such that 0 = " : " := ")
              + algebraic.value();
    } else if (family instanceof Family.Named named) {
      text = named.name().text + " follows " + family.values();
    } else {
      text =
          "when "
              + family.values()
              + " then "
              + Lists.map(((Family.Clause) family).bodies(), Listing::of);
    }
    return of(family.domain()) + text;
  }

  private static String of(Domain domain) {
    return String.join("", Lists.map(domain.loops(), loop -> Printer.of(loop) + ": "))
        + (domain.guard().is(1) ? "" : "if " + domain.guard() + ": ");
  }

  private static String of(List<Stmt> block) {
    return "{" + String.join("; ", Lists.map(block, Listing::of)) + "}";
  }

  private static String of(Stmt stmt) {
    if (stmt instanceof Stmt.Assign assign) {
      return assign.target() + " := " + assign.value();
    } else if (stmt instanceof Stmt.If branch) {
      return "if "
          + branch.condition()
          + " "
          + of(branch.then())
          + " else "
          + of(branch.otherwise());
    } else if (stmt instanceof Stmt.For loop) {
      return Printer.of(loop.loop()) + " " + of(loop.body());
    } else if (stmt instanceof Stmt.Jump jump) {
      return jump.isReturn() ? "return" : "break";
    }
    return stmt.getClass().getSimpleName().toLowerCase(Locale.ROOT)
        + " "
        + Stmt.expressions(stmt)
        + (Stmt.children(stmt).isEmpty() ? "" : " " + of(Stmt.children(stmt)));
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
