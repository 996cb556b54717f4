// Spikes on a directed network, where each synapse has a weight and a delay of its own.
model synfire
  import network;
  parameter String file = "synapses.csv";
  parameter Integer g = readArcs(file), incoming = reversed(g), n = nodes(g);
  parameter Integer driven = node(g, "A1") "The one neuron with a current";
  parameter Real tau(unit = "s") = 0.02, drive = 1.5;
  Real v[n] "Potential, as a share of the threshold";
  Integer spikes[n];
  Real received[n] "The weights of all spikes that have arrived";
  discrete Real counted[n];
equation
  for i in 1:n loop
    tau*der(v[i]) = (if i == driven then drive else 0) - v[i];
    received[i] = sum(weight(incoming, i, k)*delay(spikes[neighbor(incoming, i, k)], edgeValue(incoming, i, k, "delay"))
      for k in 1:degree(incoming, i));
  end for;
algorithm
  for i in 1:n loop
    when received[i] <> counted[i] then
      reinit(v[i], v[i] + received[i] - counted[i]);
      counted[i] := received[i];
    end when;
    when v[i] > 1 then
      reinit(v[i], 0);
      spikes[i] := spikes[i] + 1;
    end when;
  end for;
  annotation(experiment(StopTime = 0.2, MMO_Output = {v, spikes}));
end synfire;
