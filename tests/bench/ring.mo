// Lags in a ring with scattered start values. All are active, in no order, which is the worst case for the caches.
model ring
  parameter Integer n = 10000;
  Real x[n](start = {sin(i^2) for i in 1:n});
equation
  der(x[1]) = x[n] - x[1];
  for i in 2:n loop
    der(x[i]) = x[i - 1] - x[i];
  end for;
  annotation(experiment(MMO_Solver = QSS2, MMO_Output = {x[1]}, Tolerance = 0, AbsTolerance = 1e-2));
end ring;
