package org.qssc.compiler.internal.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qssc.internal.cli.Arguments;
import org.qssc.internal.cli.Command;
import org.qssc.internal.picture.Figure;
import org.qssc.internal.util.Notes;

class PlotTest {
  @TempDir Path folder;

  private List<Figure.Curve> curves(String file, String text) throws IOException {
    return plot(Files.writeString(folder.resolve(file), text)).panels().get(0).curves();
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
        curves(
            "r.csv",
            "time,k,mean(x),q0.1(x),q0.9(x)\n0,1,0,0,0\n1,1,4,1,5\n0,2,0,0,0\n1,2,6,2,8\n");
    assertThat(curves)
        .extracting(Figure.Curve::name)
        .containsExactly("mean(x), q0.1 to q0.9, k=1", "mean(x), q0.1 to q0.9, k=2");
    assertThat(curves.get(1).high()).containsExactly(0, 8);
  }

  @Test
  void refusesWhatIsNotAResult() {
    assertThatThrownBy(() -> curves("r.csv", "time,x\n0,1\n1,oops"))
        .hasMessageEndingWith("r.csv:3: the x 'oops' is not a number");
    assertThatThrownBy(() -> curves("r.mat", "not a matrix at all, just words"))
        .hasMessageContaining("not a result in OpenModelica's MAT layout");
  }

  private static Figure plot(Path file, String... options) {
    return Plot.of(file, "r", new Arguments(Command.PLOT, List.of(options)), new Notes(null));
  }

  @Test
  void aLargeCurveGetsAPanelOfItsOwn() throws IOException {
    Path file =
        Files.writeString(folder.resolve("r.csv"), "time,a,big,b\n0,0,0,1\n1,1,900,2\n2,5,0,3\n");
    assertThat(plot(file).panels()).extracting(Figure.Panel::yLabel).containsExactly("a, b", "big");
    assertThat(plot(file, "--from", "1").panels().get(0).curves().get(0).x()).containsExactly(1, 2);
  }

  @Test
  void finalsAndLogsGetTheirOwnPictures() throws IOException {
    assertThat(curves("f.csv", "path,n\n1,3\n2,3\n3,4\n").get(0).y()).containsExactly(2, 1, 0);
    assertThat(curves("f.csv", "path,k,n\n1,2,3\n2,2,5\n1,4,7\n2,4,9\n").get(0).y())
        .containsExactly(4, 8);
    assertThat(
            curves("log.csv", "time,clause,index,branch,name\n0.5,m.mo:3:3,7,1,v > 1\n").get(0).y())
        .containsExactly(7);
  }

  @Test
  void readsAMatFileThatIsNotTransposed() throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(1000).order(ByteOrder.LITTLE_ENDIAN);
    for (List<String> texts :
        List.of(
            List.of("Atrajectory", "1.1", "", "binNormal"),
            List.of("time", "x"),
            List.of("", "[m]"))) {
      bytes.putInt(51).putInt(texts.size()).putInt(11).putInt(0).putInt(0);
      for (int at = 0; at < 11; at++) {
        for (String text : texts) {
          bytes.put((byte) (at < text.length() ? text.charAt(at) : ' '));
        }
      }
    }
    for (double[] numbers : new double[][] {{0, 2, 1, -2, 0, 0, 0, 0}, {0, 1}, {0, 1, 5, 7}}) {
      bytes.putInt(0).putInt(2).putInt(numbers.length / 2).putInt(0).putInt(0);
      Arrays.stream(numbers).forEach(bytes::putDouble);
    }
    Figure.Panel panel = plot(Files.write(folder.resolve("r.mat"), bytes.array())).panels().get(0);
    assertThat(panel.yLabel()).isEqualTo("x [m]");
    assertThat(panel.curves().get(0).y()).containsExactly(-5, -7);
  }

  @Test
  void aSweepIsKnownInWhateverOrderItsRowsStand() throws IOException {
    List<Figure.Curve> curves = curves("r.csv", "time,k,x\n0,1,0\n0,2,0\n1,2,6\n1,1,4\n");
    assertThat(curves).extracting(Figure.Curve::name).containsExactly("x, k=1", "x, k=2");
    assertThat(curves.get(1).y()).containsExactly(0, 6);
    assertThat(curves("f.csv", "path,k,n\n2,4,9\n1,4,7\n2,2,5\n1,2,3\n").get(0).y())
        .containsExactly(4, 8);
  }

  @Test
  void elementsStandAtTheirSubscripts() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("r.csv"), "time,\"m[2,4]\",\"m[2,2]\",\"m[2,3]\"\n0,24,22,23\n");
    Figure.Curve profile = plot(file, "--kind", "profile").panels().get(0).curves().get(0);
    assertThat(profile.x()).containsExactly(2, 3, 4);
    assertThat(profile.y()).containsExactly(22, 23, 24);
    assertThatThrownBy(() -> plot(file, "--vars", "m[2,3:5]"))
        .hasMessageEndingWith("has no column m[2,5]");
  }

  @Test
  void noCurveStandsOnTheAxisOfAnotherUnit() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("r.csv"),
            "Time [min],a [m],b [s],c [A],d [W],e [K],f [N],g [V],h [m]\n0,0,0,0,0,0,0,0,0\n1,1,1,1,1,1,1,1,99\n");
    List<Figure.Panel> panels = plot(file, "--time-unit", "s").panels();
    assertThat(panels)
        .extracting(Figure.Panel::yLabel)
        .containsExactly("a, h [m]", "b [s]", "c [A]", "d [W]", "e [K]", "f [N]");
    assertThat(panels.get(0).curves().get(0).x()).containsExactly(0, 60);
  }

  @Test
  void aRasterTakesTheNamesOfItsNodes() throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("l.csv"), "time,clause,branch,index\n0,m.mo:3,1,1\n1,m.mo:3,1,2\n");
    Path names = folder.resolve("n.csv");
    Files.writeString(names, "graph,node,name\n1,\"2\",<AVAR>\n1,1.0,AVAL\n2,1,AVAL\n");
    assertThat(
            new String(
                Charts.draw(plot(log, "--nodes", names.toString()), true), StandardCharsets.UTF_8))
        .contains(">AVAL<", ">&lt;AVAR&gt;<");
    Files.writeString(names, "graph,node,name\n1,1,AVAL\n2,1,ann\n");
    assertThatThrownBy(() -> plot(log, "--nodes", names.toString()))
        .hasMessageContaining("n.csv:3: node 1 has another name");
  }

  @Test
  void aRasterKeepsEveryMemberApart() throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("log.csv"),
            "time,clause,index,index2,branch,name\n1,a,1,3,1,v\n1,a,2,1,1,v\n1,b,0,0,1,w\n1,c,0,0,1,z\n");
    assertThat(
            plot(log).panels().stream()
                .flatMap(panel -> panel.curves().stream())
                .map(Figure.Curve::y))
        .containsExactly(new double[] {3, 4}, new double[] {1}, new double[] {2});
  }

  @Test
  void finalsHaveNoRangeOfTime() throws IOException {
    Path finals = Files.writeString(folder.resolve("f.csv"), "path,n\n1,3\n2,3\n");
    assertThatThrownBy(() -> plot(finals, "--to", "1")).hasMessageContaining("finals have none");
  }
}
