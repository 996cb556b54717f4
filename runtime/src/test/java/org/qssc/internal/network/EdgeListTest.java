package org.qssc.internal.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qssc.internal.util.Notes;

class EdgeListTest {
  private final Notes notes = new Notes(null);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1,2\n2,3",
        "0 1 {}\n1 2 {}",
        "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2",
        "0 1\n1  2\n",
        "source;target\n1;2\n\n2;3",
        "# edges\n1\t2\n% more\n2\t3",
        "\"ann, b\",bo\nbo,\"c\"\"y\"",
        "From,To\nann,bo\nbo,cy",
        "sep=;\n1.0;2.0;\n2.0;3.0;",
        "100,2000\n2000,30000",
        "1,2\n2,1\n3,3\n2,3"
      })
  void readsAPathOfThreeNodes(String text) {
    Graph graph = EdgeList.parse("e.csv", text, notes);
    assertThat(IntStream.range(0, graph.nodes()).map(graph::degree)).containsExactly(1, 2, 1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b,0.5\nb,c,2",
        "a;b;0,5\nb;c;2",
        "0 1 {'weight': 0.5}\n1 2 {'weight': 2}",
        "i,j,minutes\n1,2,0.5\n2,3,2",
        "1 2 0,5\n2 3 2",
        "weight,source,target\n0.5,a,b\n2,b,c"
      })
  void readsWeights(String text) {
    Graph graph = EdgeList.parse("e.csv", text, notes);
    assertThat(
            new double[] {
              graph.weight(0, 0), graph.weight(1, 0), graph.weight(1, 1), graph.weight(2, 0)
            })
        .containsExactly(0.5, 0.5, 2, 2);
  }

  @Test
  void countsWhatItDropsAndKeepsTheNames() {
    assertThat(EdgeList.parse("e.csv", "zoé,al\nal,zoé\nal,al\nzoé,al", notes).names())
        .containsExactly("zoé", "al");
    assertThat(notes.all())
        .containsExactly("note: e.csv: dropped 2 repeated edges and 1 self-loops");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,2/2|2: there are 1 fields",
        "t,i,j/20,1,2/40,2,3|1: this header does not say",
        "1,2/#REF!,3|2: this row has a spreadsheet's error value",
        "1,2,1/2,3,x|2: the weight 'x'",
        "1,2,1/2,1,3|2: this edge also stands on line 1",
        "1;2;1,000|1: the comma",
        "p,q/a,b/b,c|1: this row may be a header",
        "1,2/2,3/total,3|3: the other nodes are numbers",
        "a,b/b,\"c|2: a quote",
        "source,target|1: the file has a header but no edges"
      })
  void refusesWithTheLine(String rows, String message) {
    assertThatThrownBy(() -> EdgeList.parse("e.csv", rows.replace('/', '\n'), notes))
        .hasMessageStartingWith("e.csv:" + message);
  }
}
