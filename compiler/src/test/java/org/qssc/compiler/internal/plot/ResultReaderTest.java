package org.qssc.compiler.internal.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qssc.internal.picture.Figure;
import org.qssc.internal.util.Notes;

class ResultReaderTest {
  @TempDir Path folder;

  private List<Figure.Curve> curves(String file, String text) throws IOException {
    return ResultReader.read(
            Files.writeString(folder.resolve(file), text), List.of(), new Notes(null))
        .figure("r", -1, new Notes(null))
        .curves();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"time\",\"u[1,2]\"\n0,1.5\n1,2\n",
        "\uFEFFtime;u[1,2]\r\n0;1,5\r\n\r\n1;2\r\n",
        "Time\tu[1,2]\n0\t1.5\n1\t2"
      })
  void readsAResultThatASpreadsheetHasSaved(String text) throws IOException {
    Figure.Curve curve = curves("r.csv", text).get(0);
    assertThat(curve.name()).isEqualTo("u[1,2]");
    assertThat(curve.y()).containsExactly(1.5, 2);
  }

  @Test
  void aSweptEnsembleBecomesABandForEachPoint() throws IOException {
    List<Figure.Curve> curves =
        curves("r.csv", "time,k,mean(x),sd(x)\n0,1,0,0\n1,1,4,1\n0,2,0,0\n1,2,6,2\n");
    assertThat(curves)
        .extracting(Figure.Curve::name)
        .containsExactly("mean(x) ± sd, k=1", "mean(x) ± sd, k=2");
    assertThat(curves.get(1).high()).containsExactly(0, 8);
  }

  @Test
  void refusesWhatIsNotAResult() {
    assertThatThrownBy(() -> curves("r.csv", "time,x\n0,1\n1,oops"))
        .hasMessageEndingWith("r.csv:3: the x 'oops' is not a number");
    assertThatThrownBy(() -> curves("r.mat", "not a matrix at all, just words"))
        .hasMessageContaining("not a result in OpenModelica's MAT layout");
  }
}
