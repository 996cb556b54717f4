package org.qssc.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qssc.tests.Checkout;
import org.qssc.tests.Programs;

/** A real master and two workers on loopback. */
class ClusterIT {
  private static final Path LIBRARIES = Path.of("target/lib").toAbsolutePath();
  private static final Path QSSC = Checkout.ROOT.resolve("compiler/target/dist/qssc/bin/qssc");
  private static final List<Programs.Started> DAEMONS = new ArrayList<>();

  @TempDir static Path folder;
  private static Programs programs;
  private static String master;

  @BeforeAll
  static void startCluster() throws IOException, InterruptedException {
    // The workers have Spark and nothing of qssc.
    Path jars = Files.createDirectories(folder.resolve("spark/jars"));
    for (File jar :
        Objects.requireNonNull(
            LIBRARIES.toFile().listFiles(file -> !file.getName().startsWith("qssc")))) {
      Files.createSymbolicLink(jars.resolve(jar.getName()), jar.toPath());
    }
    programs =
        Programs.in(folder)
            .with("SPARK_HOME", folder.resolve("spark").toString())
            .with("SPARK_SCALA_VERSION", "2.13")
            .with("SPARK_LOCAL_IP", "127.0.0.1")
            .with("SPARK_LOCAL_HOSTNAME", "127.0.0.1")
            .with("SPARK_LOCAL_DIRS", folder.toString())
            .with("QSSC_SPARK", LIBRARIES.toString())
            .with("JAVA_OPTS", "-Dspark.executor.memory=512m");
    Pattern announced = Pattern.compile("Starting Spark master at (spark://[\\d.:]+)");
    Programs.Started started = daemon("master.Master", "--port", "0");
    await(started, () -> announced.matcher(Checkout.read(started.err())).find());
    master =
        announced
            .matcher(Checkout.read(started.err()))
            .results()
            .findFirst()
            .orElseThrow()
            .group(1);
    for (String name : List.of("one", "two")) {
      Programs.Started worker =
          daemon(
              "worker.Worker",
              "--cores",
              "1",
              "--memory",
              "1g",
              "--work-dir",
              folder.resolve(name).toString(),
              master);
      await(worker, () -> Checkout.read(worker.err()).contains("Successfully registered"));
    }
  }

  private static Programs.Started daemon(String main, String... words) {
    Programs.Started started =
        programs.start(
            Stream.concat(
                    Stream.of(
                        Programs.JAVA,
                        "-Xmx256m",
                        "-XX:TieredStopAtLevel=1",
                        "-Dspark.master.rest.enabled=false",
                        "-Dspark.log.structuredLogging.enabled=false",
                        "-cp",
                        "spark/jars/*",
                        "org.apache.spark.deploy." + main,
                        "--host",
                        "127.0.0.1",
                        "--webui-port",
                        "0"),
                    Stream.of(words))
                .toList());
    DAEMONS.add(started);
    return started;
  }

  private static void await(Programs.Started program, Supplier<Boolean> condition)
      throws InterruptedException {
    for (int turn = 0; !condition.get(); turn++) {
      assertThat(program.process().isAlive() && turn < 6000)
          .withFailMessage(() -> Checkout.read(program.err()))
          .isTrue();
      Thread.sleep(25);
    }
  }

  private static void kill(Programs.Started daemon) {
    List<ProcessHandle> executors = daemon.process().descendants().toList();
    daemon.process().destroyForcibly().onExit().join();
    executors.forEach(ProcessHandle::destroyForcibly);
  }

  @AfterAll
  static void stopCluster() {
    DAEMONS.forEach(ClusterIT::kill);
    DAEMONS.forEach(Programs.Started::finish);
  }

  private static boolean hasFinishedATask(String worker) {
    try (Stream<Path> files = Files.walk(folder.resolve(worker))) {
      return files
          .filter(file -> file.endsWith("stderr"))
          .map(Checkout::read)
          .anyMatch(log -> log.contains("Finished task"));
    } catch (IOException | UncheckedIOException changing) {
      return false;
    }
  }

  private static String local(String command, String model, String options) {
    return programs.run(QSSC, command, Checkout.model(model), options).orFail().out();
  }

  // One test, since the rest must run on the worker that is left.
  @Test
  void losingAWorkerChangesNoNumber() throws InterruptedException {
    String ensemble = "--paths 20000 --seed 1 --quantiles 0.9 -o -";
    Programs.Started run =
        programs.start(
            Stream.concat(
                    Stream.of(
                        QSSC.toString(),
                        "run",
                        Checkout.model("epidemic").toString(),
                        "--spark",
                        master),
                    Pattern.compile(" ").splitAsStream(ensemble))
                .toList());
    await(run, () -> hasFinishedATask("two"));
    kill(DAEMONS.get(2));
    assertThat(run.process().isAlive()).isTrue();
    assertThat(run.finish().orFail().out())
        .hasLineCount(52)
        .isEqualTo(local("run", "epidemic", ensemble));
    assertThat(hasFinishedATask("one")).isTrue();

    String sweep = "--sweep e=0.8,0.85,0.9 -o -";
    assertThat(local("run", "ball", sweep + " --spark " + master))
        .isEqualTo(local("run", "ball", sweep));
    // Its sums are so large that the driver fetches them one at a time.
    String wide = "--paths 16 --interval 3e-6 --seed 1 -o -";
    assertThat(
            local("run", "small_noise", wide + " --spark " + master)
                .equals(local("run", "small_noise", wide)))
        .isTrue();
    String estimate = "--of x --accuracy 1e-2 --seed 1 -o -";
    assertThat(local("estimate", "small_noise", estimate + " --spark " + master))
        .isEqualTo(local("estimate", "small_noise", estimate));
  }
}
