// Integrate-and-fire neurons with scattered start values, each with a condition of its own.
model population
  parameter Integer n = 10000;
  Real v[n](start = {0.5 + 0.49*sin(i^2) for i in 1:n});
equation
  for i in 1:n loop
    der(v[i]) = 1.5 - v[i];
    when v[i] > 1 then reinit(v[i], 0); end when;
  end for;
  annotation(experiment(MMO_Solver = QSS2, MMO_Output = {v[1]}, StopTime = 0.5, Tolerance = 0, AbsTolerance = 1e-2));
end population;
