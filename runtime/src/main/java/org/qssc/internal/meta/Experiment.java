package org.qssc.internal.meta;

import java.util.List;

/**
 * A model's experiment annotation. What it does not set is NaN, empty or, for the seed, 0. The
 * presets are names and values, in turn, that were set when it was compiled.
 */
public record Experiment(
    String method,
    double start,
    double stop,
    double interval,
    double[] relativeTolerances,
    double[] absoluteTolerances,
    double noiseStep,
    double batchStep,
    long seed,
    List<String> presets) {}
