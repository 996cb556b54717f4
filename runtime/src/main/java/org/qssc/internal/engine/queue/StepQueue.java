package org.qssc.internal.engine.queue;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The next step of each state, as a tournament tree over keys that hold the time in their high bits
 * and the state in their low ones, so that a level costs one load, one minimum and one store.
 *
 * <p>Times that differ only in those low bits come in the order of their states. That is harmless
 * while steps are far longer than that blur; at the first that is not, an exact {@link TimeQueue}
 * takes over.
 *
 * <p>The times of one step are all noted before any is entered. The processor can then work out
 * their roots side by side, and neighbours share most of their way up the tree.
 */
public class StepQueue {
  static final long NEVER = Double.doubleToRawLongBits(Double.POSITIVE_INFINITY);

  /** About as many states as the cache holds. */
  public static final int CACHED_STATES = 1 << 16;

  private static final int STEPS_OVER_BLUR = 16;

  /** Node 1 is the root, node k has the children 2k and 2k + 1, and state i is node leaves + i. */
  private final long[] keys;

  private final double[] times;
  private final int leaves;

  /** Any later time than the present times this is safely apart from it. */
  private final double apart;

  private @Nullable TimeQueue exact;

  public StepQueue(int states) {
    leaves = Integer.highestOneBit(Math.max(2, 2 * states - 1));
    apart = 1 + STEPS_OVER_BLUR * Math.ulp(1.0) * leaves;
    keys = new long[leaves + states + 2];
    times = new double[Math.max(1, states)];
  }

  public void clear(double start) {
    Arrays.fill(keys, NEVER);
    Arrays.fill(times, Double.POSITIVE_INFINITY);
    // The bits of negative times do not compare as the times do.
    exact = start < 0 ? new TimeQueue(times.length) : null;
  }

  public int first() {
    return exact == null ? stateOf(keys[1]) : exact.first();
  }

  final boolean isSharp() {
    return exact != null;
  }

  final long keyAt(int node) {
    return keys[node];
  }

  final int stateOf(long key) {
    return (int) key & (leaves - 1);
  }

  /** True only if a state that was noted would come first once it is entered. */
  public boolean wouldLead(int state) {
    return exact == null && key(state) < keys[1];
  }

  public double time(int state) {
    return times[state];
  }

  /** Any time after this one is later than the present by more than the blur. */
  public double horizon(double now) {
    return now < 0 ? now : now * apart;
  }

  /** Is told of a step that is shorter than that. */
  public void sharpen() {
    if (exact == null) {
      TimeQueue sharp = new TimeQueue(times.length);
      for (int state = 0; state < times.length; state++) {
        sharp.set(state, times[state]);
      }
      exact = sharp;
    }
  }

  /** The state must then be entered, before the queue is asked which is first. */
  public void note(int state, double time) {
    times[state] = time;
  }

  public void enter(int state) {
    climb(state, key(state), wholeSpan(state));
  }

  /** Enters a state as far as its way is its own, given that another will be entered after it. */
  public void enterBefore(int state, int next) {
    climb(state, key(state), state ^ next);
  }

  final int wholeSpan(int state) {
    return leaves + state;
  }

  /** Climbs one level for each bit of the span after the first. */
  final void climb(int state, long leafKey, int span) {
    if (exact != null) {
      exact.set(state, times[state]);
      return;
    }
    long[] keys = this.keys;
    long key = leafKey;
    int node = leaves + state;
    keys[node] = key;
    for (int left = span; left > 1; left >>= 1) {
      long rival = keys[node ^ 1];
      // The JIT avoids a branch here only if its profile shows both outcomes often, and a branch
      // slows a run by half. The call with swapped operands evens the profile, and is then dropped.
      earlier(key, rival);
      key = earlier(rival, key);
      node >>= 1;
      keys[node] = key;
    }
  }

  private static long earlier(long one, long other) {
    return one < other ? one : other;
  }

  final long key(int state) {
    return (Double.doubleToRawLongBits(times[state]) & -(long) leaves) | state;
  }
}
