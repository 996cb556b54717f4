// SIS on the two graphs of Lucas and Armbruster, "Speeding Up Network Simulations Using Discrete
// Time". Set mu = 0 for SI, and shortcuts = true for the small world in place of the torus.
model epidemic
  import math;
  import network;
  parameter Real beta = 1 "Rate of infection along an edge", mu = 0.2 "Rate of recovery";
  parameter Integer side = 30;
  parameter Boolean shortcuts = false;
  parameter Integer g = if shortcuts then smallWorld(side, side) else torus(side, side);
  parameter Integer n = nodes(g);
  discrete Real ill[n];
  discrete Integer cases, pick;
  Real prevalence = cases/n;
initial algorithm
  while cases < n/10 loop
    pick := 1 + getRandomValue(n);
    cases := cases + 1 - ill[pick];
    ill[pick] := 1;
  end while;
algorithm
  for i in 1:n loop
    when occurs(if ill[i] > 0 then mu else beta*sum(ill[neighbor(g, i, k)] for k in 1:degree(g, i))) then
      ill[i] := 1 - ill[i];
      cases := cases + 2*ill[i] - 1;
    end when;
  end for;
  annotation(experiment(MMO_Output = {prevalence}, Interval = 0.02));
end epidemic;
