package org.qssc.tests.papers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.qssc.Method;
import org.qssc.tests.Checkout;
import org.qssc.tests.Parts;
import org.qssc.tests.Programs;

/** Reproduces the four papers; docs/papers.md sets the results beside theirs. */
public final class Papers {
  private Papers() {}

  public static void main(String[] words) throws IOException {
    Locale.setDefault(Locale.ROOT);
    Path folder = Files.createDirectories(Checkout.ROOT.resolve("tests/target/papers"));
    System.out.println("Tables and figures go to " + folder);
    Programs programs = Programs.in(folder);
    new Parts()
        .add("sde", () -> sde(programs))
        .add("qrk2", Qrk2Paper::print)
        .add("network", () -> network(programs))
        .add("mlmc", MultilevelPaper::print)
        .run(List.of(words));
  }

  private static void qssc(Programs programs, String command, String model, String options) {
    System.out.println("\nqssc " + command + " " + model + ".mo " + options);
    System.out.print(
        programs
            .run(Checkout.ROOT.resolve("qssc"), command, Checkout.model(model), options)
            .orFail()
            .out());
  }

  private static void sde(Programs programs) {
    for (String name : List.of("linear", "nonlinear")) {
      String settings =
          name.equals("linear") ? "--seed 1" : "--seed 1 --set a=0 --set b=1 --set r=0.01";
      qssc(programs, "run", "virus_sde", settings + " --plot sde-figure-2-" + name + ".png");
      qssc(
          programs,
          "converge",
          "virus_sde",
          settings
              + " --method QSS1,QSS2,QSS3,EM --noise-step 1,0.1,0.01,0.001 --abs-tol 0.1,0.01,1e-3,1e-4,1e-5"
              + " --noise-base 1e-5 --paths 30 -o sde-"
              + name
              + ".csv --plot sde-figure-3-"
              + name
              + ".png");
    }
    System.out.println("\nTheorem 3.2: the greatest mean error over its bound");
    for (double step : new double[] {0.5, 0.1, 0.02}) {
      for (double quantum : new double[] {1e-1, 1e-3, 1e-5}) {
        System.out.printf(
            "h = %s, quantum %s: %.2f%n",
            step, quantum, SdeBound.share(Method.QSS2, step, quantum, 400));
      }
    }
  }

  private static void network(Programs programs) {
    for (String graph : List.of("torus", "small-world")) {
      for (String process : List.of("sis", "si")) {
        String name = "network-" + graph + "-" + process;
        qssc(
            programs,
            "converge",
            "epidemic",
            "--seed 1 --paths 6000 --batch-step 0.01,0.0215,0.05,0.1 --set shortcuts="
                + !graph.equals("torus")
                + " --set mu="
                + (process.equals("si") ? 0 : 0.2)
                + " -o "
                + name
                + ".csv --plot "
                + name
                + ".png");
      }
    }
  }
}
