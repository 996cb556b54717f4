package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ways of getting qssc, and the README's first steps. */
class InstallationIT {
  private static final String VERSION = System.getProperty("qssc.version");

  @TempDir Path folder;

  @Test
  void theArchiveWorksOutsideTheCheckout() throws IOException {
    Path home = Files.createDirectory(folder.resolve("my programs"));
    Programs.in(home)
        .run(
            "tar",
            "xzf",
            Checkout.ROOT.resolve("compiler/target/qssc-" + VERSION + ".tar.gz").toString())
        .orFail();
    Path link = Files.createSymbolicLink(folder.resolve("qssc"), home.resolve("qssc/bin/qssc"));
    assertThat(Programs.in(folder).run(link.toString(), "--version").out())
        .isEqualTo("qssc " + VERSION + "\n");
    Programs.in(folder)
        .run(link, "run", home.resolve("qssc/models/seir.mo"), "--plot seir.png")
        .orFail();
    assertThat(
            List.of(
                folder.resolve("seir.png"),
                home.resolve("qssc/bin/qssc.cmd"),
                home.resolve("qssc/docs/language.md"),
                home.resolve("qssc/THIRD-PARTY.txt"),
                home.resolve("qssc/licenses/commons-math3/META-INF/NOTICE.txt"),
                home.resolve(
                    "qssc/maven/org/qssc/qssc-compiler/"
                        + VERSION
                        + "/qssc-compiler-"
                        + VERSION
                        + "-javadoc.jar")))
        .allSatisfy(file -> assertThat(file).isNotEmptyFile());
  }

  @Test
  void aFreshCloneRunsTheReadme() {
    Programs outside = Programs.in(folder);
    outside.run("git", "init", "-q", "--bare", "origin.git").orFail();
    Programs origin =
        Programs.in(Checkout.ROOT)
            .with("GIT_DIR", folder.resolve("origin.git").toString())
            .with("GIT_WORK_TREE", Checkout.ROOT.toString());
    origin.run("git", "add", "-A").orFail();
    origin
        .run(
            "git",
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@localhost",
            "-c",
            "commit.gpgsign=false",
            "commit",
            "-qm",
            "The working tree")
        .orFail();
    outside
        .run("git", "clone", "-q", folder.resolve("origin.git").toUri().toString(), "clone")
        .orFail();

    Programs clone = Programs.in(folder.resolve("clone"));
    assertThat(clone.run("./qssc", "run", "models/virus.mo").orFail().err())
        .contains("building", "wrote virus_res.csv");
    Checkout.write(clone.folder().resolve("Example.java"), blocks("java").get(0));
    List<String> commands =
        blocks("sh").stream()
            .flatMap(String::lines)
            .filter(line -> !line.startsWith("mvn "))
            .toList();
    assertThat(commands)
        .anyMatch(line -> line.contains("Example.java"))
        .allSatisfy(
            line ->
                assertThat(clone.run("sh", "-c", line).orFail().err()).doesNotContain("building"));
    assertThat(clone.run("git", "status", "--porcelain").out()).isEqualTo("?? Example.java\n");
  }

  private static List<String> blocks(String language) {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Checkout.read(Checkout.ROOT.resolve("README.md")))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  @Test
  void anotherMavenProjectCompilesAndEmbedsAModel() throws IOException {
    Path repository = repositoryWithThisBuild();
    Programs.in(folder)
        .run("cp", "-R", Checkout.ROOT.resolve("examples/maven").toString(), "project")
        .orFail();
    Programs project = Programs.in(folder.resolve("project"));
    project.run("mvn", "-B", "-q", "-Dmaven.repo.local=" + repository, "compile").orFail();
    String printed =
        project
            .run(
                Programs.JAVA,
                "-cp",
                "target/classes" + File.pathSeparator + Installed.runtime(),
                "com.acme.Refill")
            .orFail()
            .out();
    assertThat(printed.lines().mapToDouble(Double::parseDouble).toArray())
        .containsExactly(new double[] {1, 1}, within(1e-4));
  }

  /**
   * What mvn install would leave, without touching the user's own repository, whose other artifacts
   * it links to.
   */
  private Path repositoryWithThisBuild() throws IOException {
    Path repository = folder.resolve("repository");
    for (String module : List.of("parent", "grammar", "runtime", "compiler")) {
      Path source = Checkout.ROOT.resolve(module.equals("parent") ? "" : module);
      Path target =
          Files.createDirectories(repository.resolve("org/qssc/qssc-" + module + "/" + VERSION));
      String stem = "qssc-" + module + "-" + VERSION;
      Files.copy(source.resolve("pom.xml"), target.resolve(stem + ".pom"));
      for (String kind :
          module.equals("parent")
              ? List.<String>of()
              : module.equals("grammar")
                  ? List.of(".jar")
                  : List.of(".jar", "-sources.jar", "-javadoc.jar")) {
        Files.copy(source.resolve("target/" + stem + kind), target.resolve(stem + kind));
      }
    }
    for (String level : List.of("", "org")) {
      for (File entry :
          Objects.requireNonNull(
              Path.of(System.getProperty("qssc.repository"), level).toFile().listFiles())) {
        Path link = repository.resolve(level).resolve(entry.getName());
        if (!Files.exists(link)) {
          Files.createSymbolicLink(link, entry.toPath());
        }
      }
    }
    return repository;
  }
}
