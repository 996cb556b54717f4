// The test equation of Anderson, Higham and Sun, "Multilevel Monte Carlo for stochastic
// differential equations with small noise". The mean at time 1 is exp(-1).
model small_noise
  parameter Real eps = 0.1;
  Real x(start = 1);
equation
  der(x) = -x + eps*x*whiteNoise(1);
end small_noise;
