package org.qssc.compiler.internal.resolve;

import java.util.List;
import org.qssc.compiler.internal.syntax.Definition;

/**
 * The class to run, and where the classes that it names come from.
 *
 * @param file holds the classes of the file that was given, which stand in the package {@code
 *     within}
 * @param path leads to the model: from the file's classes if {@code inFile}, and else from the top
 */
public record ModelSource(
    Libraries libraries, Definition file, String within, List<String> path, boolean inFile) {}
