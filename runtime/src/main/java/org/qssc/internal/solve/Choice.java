package org.qssc.internal.solve;

import java.io.Serializable;
import org.qssc.Method;

/** The method that auto settled on, and why. */
public record Choice(Method method, String reason) implements Serializable {}
