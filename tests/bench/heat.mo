// A rod that cools through its ends.
model heat
  parameter Integer n = 50000;
  parameter Real dx = 1/(n + 1);
  Real u[n](start = {sin(Modelica.Constants.pi*i*dx) for i in 1:n});
equation
  for i in 1:n loop
    der(u[i]) = ((if i > 1 then u[i - 1] else 0) - 2*u[i] + (if i < n then u[i + 1] else 0))/dx^2;
  end for;
  annotation(experiment(MMO_Solver = BDF, MMO_Output = {u[n/2]}, StopTime = 0.1, Tolerance = 1e-6, AbsTolerance = 1e-8));
end heat;
