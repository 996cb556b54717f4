package org.qssc.compiler.internal.flatten;

/** What a name can stand for. */
sealed interface Element permits Instance, Type {}
