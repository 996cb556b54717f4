package org.qssc.compiler.internal.ir;

/** What an expression can refer to. Symbols are equal only to themselves. */
public interface Symbol {}
