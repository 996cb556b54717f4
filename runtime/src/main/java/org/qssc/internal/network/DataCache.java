package org.qssc.internal.network;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qssc.internal.table.Cells;
import org.qssc.internal.table.DataTable;
import org.qssc.internal.table.InputTable;
import org.qssc.internal.table.TableFile;
import org.qssc.internal.util.Notes;
import org.qssc.internal.util.TextFile;

/** The graphs that do not depend on chance, and the tables of data, made once for all paths. */
public final class DataCache {

  private final Map<String, Graph> graphs = new HashMap<>();
  private final Map<String, InputTable> tables = new HashMap<>();
  private final Map<List<String>, double[][]> rows = new HashMap<>();
  private final Set<Path> files = new HashSet<>();
  private final String modelFolder;

  /** A relative file name is looked for in the working folder, then in the model's. */
  public DataCache(String modelFolder) {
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

  public synchronized Graph read(String name, boolean directed, Notes notes) {
    String key = (directed ? "arcs " : "edges ") + name;
    Graph graph = graphs.get(key);
    if (graph == null) {
      graph = EdgeList.parse(Cells.read(locate(name)), directed, notes);
      graphs.put(key, graph);
    }
    return graph;
  }

  /** Finds a file that the model names, and spares it. */
  private Path locate(String name) {
    Path file = TextFile.path(name);
    Path besideModel = TextFile.path(modelFolder).resolve(file);
    Path found = !Files.exists(file) && Files.exists(besideModel) ? besideModel : file;
    spare(found);
    return found;
  }

  /** The rows of a library's table; see {@link TableFile}. */
  public synchronized double[][] rows(String file, String name, String delimiter, int headerLines) {
    List<String> key = List.of(file, name, delimiter, Integer.toString(headerLines));
    double[][] read = rows.get(key);
    if (read == null) {
      read = TableFile.read(locate(file), name, delimiter, headerLines);
      rows.put(key, read);
    }
    return read;
  }

  /** The user names this file, so it is not looked for beside the model. */
  public synchronized InputTable inputs(String name, String timeUnit, Notes notes) {
    InputTable table = tables.get(name);
    if (table == null) {
      table =
          new InputTable(new DataTable(Cells.read(TextFile.path(name)), timeUnit, notes), notes);
      tables.put(name, table);
      spare(TextFile.path(name));
    }
    return table;
  }

  /** Notes a file that has been read, so that no output replaces it. */
  public synchronized void spare(Path file) {
    files.add(file);
  }

  /** Whether this file has been read. */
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
