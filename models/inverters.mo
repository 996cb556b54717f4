// A pulse runs down a chain of MOS inverters, each a transistor with a resistive load.
model inverters
  parameter Integer stages = 200;
  parameter Real supply(unit = "V") = 5, threshold(unit = "V") = 1, gain = 100;
  Real u[stages](start = {if mod(i, 2) == 1 then supply else 0.00625 for i in 1:stages}, each unit = "V");
  Real pulse(unit = "V") = supply*max(0, min(1, min((time - 2)/2, 10 - time)));
  Real gate[stages](each unit = "V") = cat(1, {pulse}, u[1:stages - 1]);
equation
  for i in 1:stages loop
    der(u[i]) = supply - u[i] - gain*(max(0, gate[i] - threshold)^2 - max(0, gate[i] - u[i] - threshold)^2);
  end for;
  annotation(experiment(MMO_Solver = eLIQSS2, MMO_Output = {pulse, u[stages/2], u[stages]}, StopTime = 60, Tolerance = 1e-3, AbsTolerance = 1e-3));
end inverters;
