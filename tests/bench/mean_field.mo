// One state follows the mean of all the others.
model mean_field
  parameter Integer n = 10000;
  Real x[n](start = {sin(i^2) for i in 1:n});
  Real filtered;
equation
  der(x) = -x;
  der(filtered) = sum(x)/n - filtered;
  annotation(experiment(MMO_Solver = QSS2, MMO_Output = {filtered}, Tolerance = 0, AbsTolerance = 1e-2));
end mean_field;
