// A tank that drains through a hole, by Torricelli's law.
model tank
  parameter Real outlet = 0.2;
  input Real feed;
  Real level(start = 4, unit = "m");
equation
  der(level) = feed - outlet*sqrt(max(0, level));
  annotation(experiment(StopTime = 100, Tolerance = 1e-6));
end tank;
