import org.qssc.Run;
import org.qssc.Simulation;

/** Heats a room by trying futures on copies of the run. It prints CSV. */
public class Controller {
  static final double STEP = 0.5;
  static final double HORIZON = 3;

  static double wanted(double hour) {
    return hour % 24 >= 7 && hour % 24 < 22 ? 21 : 17;
  }

  static double cost(Run run, double power) {
    Run future = run.copy().set("power", power);
    double cost = 0;
    for (double ahead = STEP; ahead <= HORIZON; ahead += STEP) {
      cost += Math.pow(future.advanceTo(run.time() + ahead).get("room") - wanted(future.time()), 2);
    }
    return cost;
  }

  public static void main(String[] args) {
    Run run = Simulation.of(new Heating()).stop(Double.POSITIVE_INFINITY).interval(STEP).begin();
    System.out.println("time,room [degC],wanted [degC],power [kW]");
    while (run.time() < 48) {
      double best = 0;
      for (double power = 0.5; power <= 10; power += 0.5) {
        best = cost(run, power) < cost(run, best) ? power : best;
      }
      System.out.println(
          run.time() + "," + run.get("room") + "," + wanted(run.time()) + "," + best);
      run.set("power", best).advanceTo(run.time() + STEP);
    }
  }
}
