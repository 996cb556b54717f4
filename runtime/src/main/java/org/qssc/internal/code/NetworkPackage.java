package org.qssc.internal.code;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.network.DataCache;
import org.qssc.internal.network.Generators;
import org.qssc.internal.network.Graph;
import org.qssc.internal.util.NearMiss;
import org.qssc.internal.util.Notes;

/** The built-in network package. Graphs are handles, and nodes count from 1. */
public final class NetworkPackage {
  private final MathPackage math;
  private final Texts texts;
  private final DataCache cache;
  private final Notes notes;
  private Graph[] graphs = new Graph[0];

  /** The column that was read last, which spares threads the graph's lock. */
  private double[] column = new double[0];

  private int columnGraph;
  private int columnName;

  NetworkPackage(MathPackage math, Texts texts, DataCache cache, Notes notes) {
    this.math = math;
    this.texts = texts;
    this.cache = cache;
    this.notes = notes;
  }

  public void clear() {
    columnGraph = 0;
    if (graphs.length > 0) {
      graphs = new Graph[0];
    }
  }

  public List<Graph> graphs() {
    return List.of(graphs);
  }

  public int torus(int rows, int columns, int site) {
    return add(cache.torus(rows, columns, site));
  }

  public int smallWorld(int rows, int columns, int site) {
    return add(new Generators(math.bits(), site).smallWorld(cache.torus(rows, columns, site)));
  }

  public int randomRegular(int nodes, int degree, int site) {
    return add(new Generators(math.bits(), site).randomRegular(nodes, degree));
  }

  public int erdosRenyi(int nodes, double probability, int site) {
    return add(new Generators(math.bits(), site).erdosRenyi(nodes, probability));
  }

  public int readEdges(int file) {
    return add(cache.read(texts.get(file), false, notes));
  }

  public int readArcs(int file) {
    return add(cache.read(texts.get(file), true, notes));
  }

  public int reversed(int graph, int site) {
    return add(graph(graph, site).reversed());
  }

  public double edgeValue(int graph, int node, int k, int name, int site) {
    checkEdge(graph, node, k, site);
    if (graph != columnGraph || name != columnName) {
      double[] found = graphs[graph - 1].column(texts.get(name));
      if (found == null) {
        throw new Fault(
            site,
            "this graph's edge list has no column "
                + texts.get(name)
                + "; name its columns in a header");
      }
      column = found;
      columnGraph = graph;
      columnName = name;
    }
    return column[graphs[graph - 1].position(node - 1, k - 1)];
  }

  public int node(int graph, int name, int site) {
    int node = graph(graph, site).node(texts.get(name));
    if (node < 0) {
      throw new Fault(
          site,
          "this graph has no node called "
              + texts.get(name)
              + NearMiss.suggest(texts.get(name), graphs[graph - 1].names()));
    }
    return node + 1;
  }

  public int nodes(int graph, int site) {
    return graph(graph, site).nodes();
  }

  public int degree(int graph, int node, int site) {
    Graph g = graph(graph, site);
    if (node < 1 || node > g.nodes()) {
      throw new Fault(
          site, "there is no node " + node + ": the graph's nodes run from 1 to " + g.nodes());
    }
    return g.degree(node - 1);
  }

  public int neighbor(int graph, int node, int k, int site) {
    checkEdge(graph, node, k, site);
    return graphs[graph - 1].neighbor(node - 1, k - 1) + 1;
  }

  public double weight(int graph, int node, int k, int site) {
    checkEdge(graph, node, k, site);
    return graphs[graph - 1].weight(node - 1, k - 1);
  }

  Graph get(int handle) {
    return graphs[handle - 1];
  }

  /** The first graph with so many nodes. */
  public @Nullable Graph graphOf(int nodes) {
    for (Graph graph : graphs) {
      if (graph.nodes() == nodes) {
        return graph;
      }
    }
    return null;
  }

  private void checkEdge(int graph, int node, int k, int site) {
    int degree = degree(graph, node, site);
    if (k < 1 || k > degree) {
      throw new Fault(
          site, "node " + node + " has no neighbour " + k + ": its degree is " + degree);
    }
  }

  private Graph graph(int handle, int site) {
    if (handle < 1 || handle > graphs.length) {
      throw new Fault(
          site, handle + " is not a graph; pass what a generator or readEdges returned");
    }
    return graphs[handle - 1];
  }

  private int add(Graph graph) {
    graphs = Arrays.copyOf(graphs, graphs.length + 1);
    graphs[graphs.length - 1] = graph;
    return graphs.length;
  }
}
