package org.qssc.internal.code;

import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Overrides;
import org.qssc.internal.network.DataCache;
import org.qssc.internal.util.Notes;

/** All that one running path of a model owns, as generated code sees it. */
public final class Frame {
  /** The deepest nest of loops around an equation or clause. */
  public static final int MAX_LOOPS = 16;

  /** The greatest noise index in a model with a block step. */
  public static final int MAX_LANE_NOISES = 32;

  /** The most nodes that the expressions of one loop over lanes may have. */
  public static final int MAX_LANE_NODES = 500;

  /** Slots in {@link #discretes} that hold initial() and terminal(). */
  public static final int INITIAL = 0;

  public static final int TERMINAL = 1;

  /**
   * Slots in {@link #ints} that say where the watchers' levels and the held noise terms start in
   * {@link #discretes}.
   */
  public static final int LEVEL_BASE = 0;

  public static final int HELD_BASE = 1;
  public static final int RESERVED_INTS = 2;

  /** A running sum's entry in {@link #sums}: three coefficients, then their time. */
  public static final int SUM_STRIDE = 4;

  /** See {@link State}. */
  public double[] states = new double[0];

  /** For sweeps: each state's value and its derivative, by id. */
  public double[] values = new double[0];

  public double[] slopes = new double[0];
  public double[] byWatcher = new double[0];
  public double step;

  public final StateValues polynomials = new StateValues(this);
  public StateValues stateValues = polynomials;

  /**
   * How far after X0 the condition in hand finds the polynomials that it reads: 0 for x, or the way
   * to Q0.
   */
  public int view;

  /**
   * By watcher, how many of its states are stiff and settled; if any are, it reads q. Empty under
   * explicit methods.
   */
  public int[] stiffInputs = new int[0];

  /** Parameters, discrete variables, levels and held noise. */
  public double[] discretes = new double[0];

  /** What pre() reads; empty if the model has no use for it. */
  public double[] previous = new double[0];

  public double[] previousStates = new double[0];

  /** Bases and sizes of arrays, origins and strides of families. */
  public final int[] ints;

  /**
   * Loop indices by member, for families whose id does not give them; see {@link Space#indexTable}.
   */
  public int[][] indices = new int[0][];

  public double[] sums = new double[0];

  /** The current value of each whiteNoise(k). */
  public double[] noise = new double[0];

  /**
   * For block steps: one array per state, then one per noise index, then one for a result, across
   * paths.
   */
  public double[][] lanes = new double[0][];

  /** The higher coefficients of the last series. */
  public double c1;

  public double c2;
  public double c3;

  /**
   * Series of q add to this the rate at which they near a pole, a branch point or a sharp turn. Its
   * inverse is about their radius of convergence.
   */
  public double nearness;

  /** The span for which a nonlinear series is trusted however near it is to a singular point. */
  public double leastSpan;

  /** The state by which partial derivatives are taken. */
  public int seed;

  public int branch;

  /** The loop indices of the member being enumerated, or the sizes of the array being declared. */
  public final int[] cursor = new int[MAX_LOOPS];

  public Visitor visitor = new Visitor();
  public final Layout layout;
  public final Algebraics algebraics;
  public final Loops loops;
  public final StateChoice choice = new StateChoice();
  public final Changes changes;
  public final CallStack calls = new CallStack();
  public final MathPackage math = new MathPackage();
  public final Texts texts;
  public final Drives drives;
  public final Histories histories = new Histories(this);
  public final Share share = new Share();
  public final Tables tables;
  public final Foreign foreign;
  public final NetworkPackage network;

  public Frame(
      ModelInfo info, RoutineTable routines, Overrides overrides, Notes notes, DataCache data) {
    ints = new int[info.intCount()];
    layout = new Layout(this, info, overrides);
    texts = new Texts(info, layout, notes);
    tables = new Tables(texts, data);
    foreign = new Foreign(info, texts);
    drives = new Drives(info, layout, notes);
    algebraics = new Algebraics(this, routines);
    loops = new Loops(this, routines, info);
    changes = new Changes(this);
    network = new NetworkPackage(math, texts, data, notes);
  }
}
