package org.qssc.compiler.internal.syntax;

import java.util.List;

/** The classes of a file, and the package that its within clause puts them in, or "". */
public record SourceFile(String within, List<Definition> classes) {}
