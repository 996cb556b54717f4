package org.qssc.internal.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qssc.internal.table.Cells;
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
        "from,to,source\nann,bo,survey\nbo,cy,email",
        "sep=;\n1.0;2.0;\n2.0;3.0;",
        "100,2000\n2000,30000",
        "0\t1\t{}\n1\t2\t{'color': 'red, dark'}",
        "0,1,{'capacity': 3}\n1,2,{}",
        "t,i,j\n20,1,2\n40,2,3",
        "pre,post\n1,2\n2,3",
        "Neuron 1,Neuron 2,Type,Nbr\nADAL,AIBR,S,1\nAIBR,AVAL,S,2",
        "Contacts of week 3\n\nsource;target\na;b\nb;c",
        "20 1 2 A A\n40 1 2 A A\n60 2 3 A B",
        "1 2 1082040961\n2 3 1082155839\n1 2 1082414391",
        "Zo\u00eb,Al B\nAl\u00a0B,Bo\nAl B,Zoe\u0308",
        "1,2\n2,1\n3,3\n2,3"
      })
  void readsAPathOfThreeNodes(String text) {
    Graph graph = edges(text);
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
        "0 1 {'w2': 9, 'weight': np.float64(0.5)}\n1 2 {'weight': 2, 'color': 'red'}",
        "% sym weighted\n1 2 0.5 77\n2 3 2 78",
        "weight,source,target\n0.5,a,b\n2,b,c",
        "source,target,value,weight\na,b,9,0.5\nb,c,9,2",
        "start,end,source,target,w\n7,9,a,b,0.5\n8,9,b,c,2",
        ",source,target,count\n0,a,b,0.5\n1,b,c,2",
        "edge_id,source,target,edge_weight\n1,a,b,0.5\n2,b,c,2"
      })
  void readsWeights(String text) {
    Graph graph = edges(text);
    assertThat(
            new double[] {
              graph.weight(0, 0), graph.weight(1, 0), graph.weight(1, 1), graph.weight(2, 0)
            })
        .containsExactly(0.5, 0.5, 2, 2);
  }

  @Test
  void countsWhatItDropsAndKeepsTheNames() {
    assertThat(edges("zoé,al\nal,zoé\nal,al\nzoé,al").names()).containsExactly("zoé", "al");
    assertThat(notes.all())
        .containsExactly("note: e.csv: dropped 2 repeated edges and 1 self-loops");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a,x,y/20,1,2/40,2,3|1: this header does not say",
        "20 36 37/40 25 98/60 26 39|1: the first column may be the time",
        "1,2/2|2: there are 1 fields",
        "source,target/#a,b/b,#a|2: this line may be a comment",
        "from to/1 2 3|2: there are 3 fields where 2",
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
    assertThatThrownBy(() -> edges(rows.replace('/', '\n')))
        .hasMessageStartingWith("e.csv:" + message);
  }

  private Graph edges(String text) {
    return EdgeList.parse(new Cells("e.csv", text), false, notes);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "% bip unweighted\n1 1\n1 2\n2 3",
        "%%MatrixMarket matrix coordinate pattern general\n2 3 3\n1 1\n1 2\n2 3"
      })
  void theTwoSidesOfABipartiteGraphAreDifferentNodes(String text) {
    Graph graph = edges(text);
    assertThat(IntStream.range(0, graph.nodes()).map(graph::degree)).containsExactly(2, 1, 1, 1, 1);
  }

  @Test
  void arcsKeepTheirDirectionAndTheirColumnsWhenTurned() {
    Graph graph =
        EdgeList.parse(
            new Cells("e.csv", "pre,post,weight,Delay [ms]\na,b,1,5\nb,a,2,6\nc,b,3,7\nc,c,4,8"),
            true,
            notes);
    Graph turned = graph.reversed();
    int b = turned.node("b");
    assertThat(IntStream.range(0, 3).map(graph::degree)).containsExactly(1, 1, 2);
    assertThat(IntStream.range(0, 3).map(turned::degree)).containsExactly(1, 2, 1);
    assertThat(turned.neighbor(b, 1)).isEqualTo(graph.node("c"));
    assertThat(turned.weight(b, 1)).isEqualTo(3);
    assertThat(turned.column("delay")).containsExactly(6, 5, 7, 8);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "bodyId_post,bodyId_pre,weight",
        "areaTo,areaFrom,weight",
        "Post type,Pre type,weight"
      })
  void theWordsOfAHeaderTurnItsArcs(String header) {
    Graph graph = EdgeList.parse(new Cells("e.csv", header + "\na,b,2"), true, notes);
    assertThat(graph.degree(graph.node("b"))).isEqualTo(1);
    assertThat(graph.degree(graph.node("a"))).isZero();
  }

  @Test
  void warnsOfAnArcOfAnotherKindThatItDrops() {
    EdgeList.parse(
        new Cells("e.csv", "pre,post,type,weight\na,b,gap,2\na,b,gap,2\na,b,chemical,2"),
        true,
        notes);
    assertThat(notes.all().get(1))
        .startsWith("warning: e.csv:4:")
        .contains("line 2, with another type");
  }

  @Test
  void tellsOfBlanksAmongWeights() {
    assertThat(edges("pre,post,weight\na,b,\nb,c,7\nc,d,").weight(0, 0)).isEqualTo(1);
    assertThat(notes.all())
        .containsExactly(
            "note: e.csv:2: this edge has no weight, so it weighs 1; there are 2 such edges");
  }

  @Test
  void tellsOfNumbersThatItDoesNotTakeForWeights() {
    assertThat(edges("pre,post,type,synapses\na,b,gap,5").weight(0, 0)).isEqualTo(1);
    assertThat(notes.all()).singleElement().asString().contains("each edge weighs 1", "'synapses'");
    assertThat(edges("pre,post,synapses\na,b,\nb,c,7").weight(2, 0)).isEqualTo(7);
  }
}
