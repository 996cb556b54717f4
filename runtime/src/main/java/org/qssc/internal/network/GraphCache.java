package org.qssc.internal.network;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.qssc.internal.util.Notes;
import org.qssc.internal.util.TextFile;

/** The graphs that do not depend on chance, made once for all paths. */
public final class GraphCache {
  private static final int MAX_MEGABYTES = 1024;

  private final Map<String, Graph> graphs = new HashMap<>();
  private final Set<Path> files = new HashSet<>();
  private final String modelFolder;

  /** A relative file name is looked for in the working folder, then in the model's. */
  public GraphCache(String modelFolder) {
    this.modelFolder = modelFolder;
  }

  public synchronized Graph torus(int rows, int columns, int site) {
    String key = "torus " + rows + " " + columns;
    Graph graph = graphs.get(key);
    if (graph == null) {
      graph = new Generators(0, site).torus(rows, columns);
      graphs.put(key, graph);
    }
    return graph;
  }

  public synchronized Graph read(String name, Notes notes) {
    Graph graph = graphs.get("file " + name);
    if (graph == null) {
      Path file = TextFile.path(name);
      Path besideModel = TextFile.path(modelFolder).resolve(file);
      if (!Files.exists(file) && Files.exists(besideModel)) {
        file = besideModel;
      }
      graph = EdgeList.parse(file.toString(), TextFile.read(file, MAX_MEGABYTES), notes);
      graphs.put("file " + name, graph);
      files.add(file);
    }
    return graph;
  }

  /** Whether a graph came from this file. */
  public synchronized boolean hasRead(Path file) {
    for (Path read : files) {
      try {
        if (Files.isSameFile(read, file)) {
          return true;
        }
      } catch (IOException absent) {
        // Then it is not the one that was read.
      }
    }
    return false;
  }
}
