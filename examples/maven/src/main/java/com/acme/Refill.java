package com.acme;

import org.qssc.Run;
import org.qssc.Simulation;

/** Lets the tank drain for a while, then opens the feed. */
public final class Refill {
  private Refill() {}

  public static void main(String[] words) {
    Run run = Simulation.of(new Tank()).begin();
    System.out.println(run.advanceTo(10).get("level"));
    System.out.println(run.set("feed", 0.2).finish().get("level"));
  }
}
