// A front that a flow carries along a tube, while a bistable reaction keeps it sharp.
// Only the cells near the front are active, which is what QSS exploits.
model advection
  parameter Integer cells = 5000;
  parameter Real speed = 1, reaction = 2000, threshold = 0.4;
  parameter Real dx = 1/cells;
  Real u[cells];
equation
  for i in 1:cells loop
    der(u[i]) = speed*((if i == 1 then 1 else u[i - 1]) - u[i])/dx + reaction*u[i]*(1 - u[i])*(u[i] - threshold);
  end for;
  annotation(experiment(MMO_Solver = eLIQSS2, MMO_Output = {u[cells/4], u[cells/2], u[3*cells/4]}, StopTime = 1, Tolerance = 1e-3, AbsTolerance = 1e-4));
end advection;
