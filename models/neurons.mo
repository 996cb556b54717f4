// Leaky integrate-and-fire neurons with random wiring. A fifth of them inhibit.
// For a spike raster, run it with --event-log spikes.csv.
model neurons
  import math;
  parameter Integer n = 500, synapses = 20;
  parameter Real tau(unit = "ms") = 20, tauSynapse(unit = "ms") = 5;
  parameter Real rest(unit = "mV") = -65, threshold(unit = "mV") = -50;
  parameter Real drive[n] = {uniform(14, 18) for i in 1:n} "Steady input, in mV";
  parameter Integer target[n, synapses] = {1 + getRandomValue(n) for k in 1:synapses, i in 1:n};
  Real v[n](start = {uniform(rest, threshold) for i in 1:n}, each unit = "mV") "Membrane potential";
  Real s[n] "Synaptic input, in mV";
  discrete Integer spikes;
equation
  der(v) = (rest .- v + drive + s)/tau;
  der(s) = -s/tauSynapse;
algorithm
  for i in 1:n loop
    when v[i] > threshold then
      reinit(v[i], rest);
      spikes := spikes + 1;
      for k in 1:synapses loop
        reinit(s[target[i, k]], s[target[i, k]] + (if i <= 0.8*n then 1 else -4));
      end for;
    end when;
  end for;
  annotation(experiment(MMO_Solver = QSS2, MMO_Output = {v[1:3], spikes}, StopTime = 500, Tolerance = 1e-4, AbsTolerance = 1e-2));
end neurons;
