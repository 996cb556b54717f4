package org.qssc.tests;

import java.nio.file.Path;
import org.qssc.Model;
import org.qssc.Simulation;
import org.qssc.compiler.internal.Compilation;
import org.qssc.compiler.internal.ModelLoader;
import org.qssc.compiler.internal.emit.jvm.ModelClasses;
import org.qssc.internal.util.Notes;

/** Compiles models from text, as if it were the file m.mo. */
public final class ModelText {
  private ModelText() {}

  public static ModelClasses classes(String text) {
    return Compilation.compile(
        Path.of("m.mo"), text, Compilation.Options.defaults(), new Notes(null));
  }

  public static Model compile(String text) {
    return ModelLoader.load(classes(text), ModelText.class.getClassLoader());
  }

  /** The model whose declarations and sections these are. */
  public static Simulation simulation(String body) {
    return Simulation.of(compile("model m\n" + body + "\nend m;"));
  }

  /** A chain of first-order lags, each with a name and an equation of its own. */
  public static String writtenOutChain(int equations) {
    StringBuilder text = new StringBuilder("model chain\n");
    for (int k = 1; k <= equations; k++) {
      text.append("  Real x").append(k).append(";\n");
    }
    text.append("equation\n  der(x1) = 1 - x1;\n");
    for (int k = 2; k <= equations; k++) {
      text.append("  der(x")
          .append(k)
          .append(") = x")
          .append(k - 1)
          .append(" - x")
          .append(k)
          .append(";\n");
    }
    return text.append("end chain;\n").toString();
  }
}
