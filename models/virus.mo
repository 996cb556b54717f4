// The viral compartment chain of Pizzi et al., "Quantized State System Methods for Stochastic
// Differential Equations", Eq. (14), with the noise sampled in a when-clause. This is the linear case.
model virus
  import math;
  constant Integer N = 10 "Compartments";
  parameter Real K = 0.3 "Rate of transfer";
  parameter Real theta = 1 "Strength of reversion";
  parameter Real mu = 1 "Mean of the input";
  parameter Real sigma = 0.1 "Intensity of the noise";
  parameter Real h = 1e-3 "Time between noise samples";
  Real v[N] "Concentration";
  discrete Real dw "Wiener increment", nextSample(start = h);
equation
  der(v[1]) = theta*(mu - v[1]) + sigma*dw/h;
  for i in 2:N loop
    der(v[i]) = K*(v[i - 1] - v[i]);
  end for;
algorithm
  when time > nextSample then
    dw := normal(1)*sqrt(h);
    nextSample := nextSample + h;
  end when;
  annotation(experiment(MMO_Solver = QSS2, MMO_Output = {v}, StopTime = 100, Tolerance = 0, AbsTolerance = 1e-5));
end virus;
