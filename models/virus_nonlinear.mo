// The nonlinear case of virus.mo: multiplicative noise, and a reaction that is violent near v = 0.5.
model virus_nonlinear
  import math;
  constant Integer N = 10 "Compartments";
  parameter Real K = 0.3, theta = 1, mu = 1, sigma = 0.1;
  parameter Real r = 0.01 "Strength of the reaction", m = 1e-6 "Its width, squared";
  parameter Real h = 1e-3 "Time between noise samples";
  Real v[N] "Concentration";
  discrete Real kick "The noise term, held between samples", nextSample(start = h);
equation
  der(v[1]) = theta*(mu - v[1]) + kick;
  for i in 2:N loop
    der(v[i]) = K*(v[i - 1] - v[i]) + r*v[i]*(1 - v[i])/((v[i] - 0.5)^2 + m);
  end for;
algorithm
  when time > nextSample then
    kick := sigma*v[1]*normal(1)/sqrt(h);
    nextSample := nextSample + h;
  end when;
  annotation(experiment(MMO_Solver = QSS2, MMO_Output = {v}, StopTime = 100, Tolerance = 0, AbsTolerance = 1e-5));
end virus_nonlinear;
