package org.qssc.internal.code;

/**
 * Where clauses, noise terms and rows find the value of a state. Here it is its polynomial; a
 * method that keeps its states elsewhere puts a subclass into the frame.
 */
public class StateValues {
  protected final Frame frame;

  public StateValues(Frame frame) {
    this.frame = frame;
  }

  public double value(int id, double time) {
    return State.value(frame.states, id * State.STRIDE, time);
  }

  /** As {@link #value}, for a time at which the solver's step ends. */
  public double endValue(int id, double time) {
    return value(id, time);
  }

  /** The slope there. */
  public double endSlope(int id, double time) {
    double[] s = frame.states;
    int at = id * State.STRIDE;
    double e = time - s[at + State.T];
    return s[at + State.X1] + e * (2 * s[at + State.X2] + 3 * e * s[at + State.X3]);
  }

  public void set(int id, double value, double time) {
    State.expand(frame.states, id * State.STRIDE, time);
    frame.states[id * State.STRIDE + State.X0] = value;
  }

  /** Brings the polynomials of the states that conditions read up to date. */
  public void publish() {}
}
