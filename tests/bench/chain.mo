// A step passes down a chain of lags, so that only a few states are active at a time.
model chain
  parameter Integer n = 10000;
  Real x[n];
equation
  der(x[1]) = 1 - x[1];
  for i in 2:n loop
    der(x[i]) = x[i - 1] - x[i];
  end for;
  annotation(experiment(MMO_Solver = QSS2, MMO_Output = {x[1]}, StopTime = 1000, Tolerance = 0, AbsTolerance = 1e-5));
end chain;
