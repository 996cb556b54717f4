// Heat on a square plate with scattered start values. A step reaches thirteen cells in five rows.
model grid
  parameter Integer n = 10000;
  parameter Integer w = integer(sqrt(n) + 0.5);
  Real u[w, w](start = {sin((i*w + j)^2) for j in 1:w, i in 1:w});
equation
  for i in 1:w, j in 1:w loop
    der(u[i, j]) = (if i > 1 then u[i - 1, j] else 0) + (if i < w then u[i + 1, j] else 0)
      + (if j > 1 then u[i, j - 1] else 0) + (if j < w then u[i, j + 1] else 0) - 4*u[i, j];
  end for;
  annotation(experiment(MMO_Solver = QSS2, MMO_Output = {u[1, 1]}, StopTime = 0.2, Tolerance = 0, AbsTolerance = 1e-2));
end grid;
