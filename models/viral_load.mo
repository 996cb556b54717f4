// A hybrid: in each host the virus grows until immunity catches up, and the load sets the rate of transmission.
model viral_load
  import network;
  parameter Integer g = randomRegular(200, 4), n = nodes(g);
  parameter Real growth(unit = "1/d") = 1.5, response(unit = "1/d") = 0.6, beta(unit = "1/d") = 0.4, dose = 0.01;
  Real load[n] "As a share of the most that a host can carry";
  Real immunity[n];
  Real meanLoad = sum(load)/n;
  discrete Real infected[n];
  discrete Integer cases(start = 1);
initial algorithm
  load[1] := dose;
  infected[1] := 1;
equation
  for i in 1:n loop
    der(load[i]) = load[i]*(growth*(1 - load[i]) - immunity[i]);
    der(immunity[i]) = response*load[i];
  end for;
algorithm
  for i in 1:n loop
    when occurs((1 - infected[i])*beta*sum(load[neighbor(g, i, k)] for k in 1:degree(g, i))) then
      reinit(load[i], dose);
      infected[i] := 1;
      cases := cases + 1;
    end when;
  end for;
  annotation(experiment(MMO_Solver = QSS2, MMO_Output = {meanLoad, cases}, StopTime = 60, AbsTolerance = 1e-5));
end viral_load;
