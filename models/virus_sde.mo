// Both cases of virus.mo, written with whiteNoise. As it stands it is linear;
// a = 0, b = 1 and r = 0.01 give the nonlinear one.
model virus_sde
  constant Integer N = 10 "Compartments";
  parameter Real K = 0.3, theta = 1, mu = 1, sigma = 0.1;
  parameter Real a = 1 "Additive share of the noise", b = 0 "Multiplicative share";
  parameter Real r = 0 "Strength of the reaction", m = 1e-6;
  Real v[N] "Concentration";
equation
  der(v[1]) = theta*(mu - v[1]) + (a + b*v[1])*sigma*whiteNoise(1);
  for i in 2:N loop
    der(v[i]) = K*(v[i - 1] - v[i]) + (if r > 0 then r*v[i]*(1 - v[i])/((v[i] - 0.5)^2 + m) else 0);
  end for;
  annotation(experiment(MMO_Solver = QSS2, StopTime = 100, NoiseStep = 0.01, Tolerance = 0, AbsTolerance = 1e-4));
end virus_sde;
