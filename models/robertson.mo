// Robertson's reactions, whose rates span nine orders of magnitude.
model robertson
  Real a(start = 1), b, c;
equation
  der(a) = 1e4*b*c - 0.04*a;
  der(b) = 0.04*a - 1e4*b*c - 3e7*b^2;
  der(c) = 3e7*b^2;
  annotation(experiment(MMO_Solver = BDF, StopTime = 40, Tolerance = 1e-4, AbsTolerance = 1e-8));
end robertson;
