package org.qssc.internal.engine.event;

import static org.qssc.internal.code.State.STRIDE;
import static org.qssc.internal.code.State.X1;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.code.State;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.instance.Inputs;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.Members;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Space;
import org.qssc.internal.random.Keys;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Wiener;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Rows;

/**
 * Between two noise samples a path is smooth, and misses thresholds that the Brownian path touches.
 * That biases barriers and first passages by the square root of the step. This draws those touches,
 * with the chance exp(−2ab/(σ²h)) of a Brownian bridge that starts a and ends b from the edge.
 *
 * <p>Each base step has a test and a draw of its own, so that a coarse path agrees with its fine
 * one.
 */
final class Bridges extends Inputs {
  /** So many deviations from the edge at both ends, the chance is below 1e-20. */
  private static final double OUT_OF_REACH = 5;

  /** A watcher that noise moves, and what is known of it since the last sample. */
  private static final class Exposed {
    final int id;
    final int[] states;
    final int[] noises;

    /** How the watched function follows each noise. */
    final double[] sigma;

    double level;
    double distance;

    Exposed(int id, int[] states, int[] noises) {
      this.id = id;
      this.states = states;
      this.noises = noises;
      sigma = new double[noises.length];
    }
  }

  private final Instance instance;
  private final Frame frame;
  private final Plan plan;
  private final Levels levels;
  private final Routine noiseTerm;
  private final List<Exposed> exposed = new ArrayList<>();
  private final BitSet jumped = new BitSet();
  private final BitSet readStates = new BitSet();
  private final BitSet readNoises = new BitSet();
  private long pathKey;
  private long sample;

  Bridges(Instance instance, Plan plan, Levels levels) {
    super(instance.program(), instance.frame(), instance.structure().members());
    this.instance = instance;
    this.plan = plan;
    this.levels = levels;
    frame = instance.frame();
    noiseTerm = instance.program().routine(Purpose.NOISE);
    Members members = instance.structure().members();
    for (int id = 0; id < members.firstJump(); id++) {
      if (members.of(Space.WATCHER)[id] >= 0
          && instance.family(Space.WATCHER, id).kind() == FamilyKind.SIGN
          && decidesClause(id)) {
        expose(id);
      }
    }
  }

  /** A touch is over at once, so it means nothing to an equation. */
  private boolean decidesClause(int id) {
    Rows readers = instance.structure().discreteReaders();
    int slot = frame.ints[Frame.LEVEL_BASE] + id;
    boolean decides = instance.family(Space.WATCHER, id).has(FamilyInfo.DIRECT);
    for (int k = readers.first(slot); k < readers.end(slot); k++) {
      decides |= (readers.entry(slot, k) & (Space.COUNT - 1)) == Space.CLAUSE.ordinal();
    }
    return decides;
  }

  private void expose(int id) {
    readStates.clear();
    readNoises.clear();
    walk(Space.WATCHER, id);
    int[] states = readStates.stream().toArray();
    for (int state : states) {
      walk(Space.STATE, state);
    }
    if (states.length > 0) {
      exposed.add(new Exposed(id, states, readNoises.stream().toArray()));
    }
  }

  @Override
  public void state(int id) {
    if (Arrays.binarySearch(instance.structure().noisyStates(), id) >= 0) {
      readStates.set(id);
    }
  }

  @Override
  public void noise(int index, int site) {
    readNoises.set(index);
  }

  void reset(long key) {
    pathKey = key;
    sample = -1;
  }

  /** An event has moved this watcher's function, so its bridge is broken. */
  void jumped(int id) {
    jumped.set(id);
  }

  /** At a sample, before the noise is drawn. */
  void begin(double time) {
    sample++;
    jumped.clear();
    Arrays.fill(frame.noise, 0);
    for (Exposed watcher : exposed) {
      watcher.level = levels.get(watcher.id);
      watcher.distance = watcher.level * value(watcher.id, time);
      double slope = frame.c1;
      Arrays.fill(watcher.sigma, 0);
      for (int state : watcher.states) {
        addSigma(
            watcher, state, watcher.level * (slopeWithKick(watcher.id, state, time) - slope), time);
      }
    }
  }

  private double value(int id, double time) {
    Fixed.invalidate(frame);
    return Fixed.WATCH.run(frame, instance.structure().members().of(Space.WATCHER)[id], id, time);
  }

  /** The function's slope is linear in each state's, so one more unit of that shows its weight. */
  private double slopeWithKick(int id, int state, double time) {
    State.expand(frame.states, state * STRIDE, time);
    double own = frame.states[state * STRIDE + X1];
    frame.states[state * STRIDE + X1] = own + 1;
    value(id, time);
    frame.states[state * STRIDE + X1] = own;
    Fixed.invalidate(frame);
    return frame.c1;
  }

  private void addSigma(Exposed watcher, int state, double weight, double time) {
    int family = instance.structure().members().of(Space.STATE)[state];
    for (int k = 0; k < watcher.noises.length; k++) {
      frame.noise[watcher.noises[k]] = 1;
      watcher.sigma[k] += weight * noiseTerm.run(frame, family, state, time);
      frame.noise[watcher.noises[k]] = 0;
    }
  }

  /** At the next sample: lists the watchers whose edge was touched since. */
  void findTouched(double time, IntList touched) {
    for (int k = 0; sample >= 0 && k < exposed.size(); k++) {
      Exposed watcher = exposed.get(k);
      if (!jumped.get(watcher.id)
          && watcher.level != 0
          && levels.get(watcher.id) == watcher.level
          && isTouched(watcher, watcher.level * value(watcher.id, time))) {
        touched.add(watcher.id);
      }
    }
  }

  private boolean isTouched(Exposed watcher, double end) {
    double variance = 0;
    for (double sigma : watcher.sigma) {
      variance += sigma * sigma * plan.noiseBase();
    }
    long parts = plan.drawsPerSample();
    double nearest = Math.min(watcher.distance, end);
    if (!(variance > 0)
        || nearest * Math.abs(nearest) > OUT_OF_REACH * OUT_OF_REACH * variance * (double) parts) {
      return false;
    }
    long first = sample * parts;
    double drift =
        parts == 1 ? 0 : (end - watcher.distance - moved(watcher, first, parts)) / (double) parts;
    long key = Keys.stream(pathKey, Keys.BRIDGES, watcher.id);
    double from = watcher.distance;
    for (long part = 0; part < parts; part++) {
      double to = part + 1 == parts ? end : from + drift + moved(watcher, first + part, 1);
      if (2 * from * to < variance * Keys.exponential(Keys.bits(key, first + part))) {
        return true;
      }
      from = to;
    }
    return false;
  }

  /** How far the noise of some base steps moves the function. */
  private double moved(Exposed watcher, long first, long count) {
    double sum = 0;
    for (int k = 0; k < watcher.noises.length; k++) {
      sum +=
          watcher.sigma[k]
              * Wiener.sum(Keys.stream(pathKey, Keys.NOISE, watcher.noises[k]), first, count);
    }
    return sum * Math.sqrt(plan.noiseBase());
  }
}
