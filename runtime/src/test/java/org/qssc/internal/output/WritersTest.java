package org.qssc.internal.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qssc.Method;
import org.qssc.internal.column.Header;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Tolerance;

class WritersTest {
  private static final Plan PLAN =
      new Plan(Method.QSS2, Tolerance.of(0, 0), 0, 1, 0.5, 1, 1, 0, 1, Plan.Conditions.LOCATED);

  @TempDir Path folder;

  private ResultWriter open(String file, Header header) {
    return Formats.open(folder.resolve(file).toString(), Formats.of(file, ""), header, PLAN);
  }

  @Test
  void aMatFileEqualsOneBuiltFromTheLayoutsDescription()
      throws IOException, NoSuchAlgorithmException {
    ResultWriter writer =
        open(
            "r.mat",
            new Header(
                Header.of(List.of("x")).columns(),
                Header.of(List.of("k")).columns(),
                new double[] {3}));
    for (int row = 0; row < 3; row++) {
      writer.row(row / 2.0, new double[] {1 + 1.5 * row});
    }
    writer.commit();
    assertThat(
            HexFormat.of()
                .formatHex(
                    MessageDigest.getInstance("SHA-256")
                        .digest(Files.readAllBytes(folder.resolve("r.mat")))))
        .isEqualTo("f2c68064a5cf19538e93a27c3bdbeacc4210e9d2d4a1dc5709a06ccd1825a333");
  }

  @Test
  void aNameCannotBecomeAFormula() {
    ResultWriter writer = open("r.csv", Header.of(List.of("=1+1", "u[1,2]", "a\"b")));
    writer.row(0, new double[] {1e-7, -2, 0.25});
    writer.commit();
    assertThat(folder.resolve("r.csv"))
        .hasContent("\"time\",\"'=1+1\",\"u[1,2]\",\"a\"\"b\"\n0,1e-7,-2,0.25\n");
  }

  @Test
  void aNameCannotBecomeAPath() {
    ResultWriter writer = open("r.dat", Header.of(List.of("../x", "nul", "v[2]")));
    writer.row(0.5, new double[] {1, 2, 3});
    writer.commit();
    assertThat(folder.toFile().list()).containsExactly("r.dat");
    assertThat(folder.resolve("r.dat").toFile().list())
        .containsExactlyInAnyOrder("%2E%2E%2Fx.dat", "%6Eul.dat", "v[2].dat");
    assertThat(folder.resolve("r.dat/v[2].dat")).hasContent("0.5\t3\n");
    assertThatThrownBy(() -> open("s.dat", Header.of(List.of("x", "X"))))
        .hasMessageContaining("letter case");
  }

  @ParameterizedTest
  @ValueSource(strings = {"r.csv", "r.mat"})
  void givingUpLeavesTheEarlierResultAndKeepsTheRows(String file) throws IOException {
    Files.writeString(folder.resolve(file), "earlier");
    ResultWriter writer = open(file, Header.of(List.of("x")));
    writer.row(0, new double[] {1});
    assertThat(writer.abandon()).hasName(file.replace(".", ".partial.")).isNotEmpty();
    assertThat(folder.resolve(file)).hasContent("earlier");
  }
}
