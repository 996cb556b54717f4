package org.qssc.internal.gauge;

import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Changes;

/**
 * How far some gauges have come, and which are in use there. An engine serves those itself while
 * all is plain, and leaves the rest to their meter.
 *
 * <p>That happens at every step, so the gauges form chains: a loop over an array of two costs as
 * much as their work.
 */
public final class Course {
  /** The states that the algebraic variables read, and all that any gauge does. */
  public final int[] behind;

  public final int[] inputs;

  /** Whether an event may make an algebraic variable jump, although no state does. */
  public final boolean readsDiscretes;

  public final Leeway leeway;

  /** Whether algebraic variables follow lines from step to step, as nothing is known in between. */
  public final boolean straight;

  /**
   * Every gauge has had all up to this time. Some may have had one more piece, which others
   * declined.
   */
  public double done;

  /** Up to this time no window begins or ends, and the chains hold every gauge in use. */
  public double plainUntil;

  /** Where the trails have their values and slopes under a classic method, or NaN. */
  public double knotAt;

  /** False if only the means of states are wanted, which any cubic of theirs has. */
  public boolean checked;

  /**
   * Whether the cubics in hand stray from the solver's states by more than its tolerance, between
   * their ends.
   */
  public boolean rough;

  public @Nullable Trail states;
  public @Nullable Trail discretes;
  public @Nullable Trail algebraics;

  /** Whether any of those may bend where the states do not. */
  public boolean curved;

  private final Changes changes;
  private long resets;
  private double jumpedAt;

  public Course(
      Changes changes,
      int[] behind,
      int[] inputs,
      boolean readsDiscretes,
      Leeway leeway,
      boolean straight) {
    this.changes = changes;
    this.behind = behind;
    this.inputs = inputs;
    this.readsDiscretes = readsDiscretes;
    this.leeway = leeway;
    this.straight = straight;
  }

  /** Says that what has been read so far does not begin the next piece. */
  public void jump() {
    jumpedAt = done;
    knotAt = Double.NaN;
  }

  /**
   * Whether the values with which the last piece ended may not be those with which the next begins.
   */
  public boolean mayHaveJumped() {
    if (resets != changes.resets()) {
      resets = changes.resets();
      jumpedAt = done;
    }
    return jumpedAt >= done;
  }
}
