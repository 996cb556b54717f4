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

  public void set(int id, double value, double time) {
    State.expand(frame.states, id * State.STRIDE, time);
    frame.states[id * State.STRIDE + State.X0] = value;
  }

  /** Brings the polynomials of the states that conditions read up to date. */
  public void publish() {}
}
