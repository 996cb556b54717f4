// SEIR in a well-mixed town. Time counts days.
model outbreak
  parameter Real people = 10000, beta = 0.4 "Infections by one person in a day", latency = 3, illness = 5;
  Real S(start = people - 10), E, I(start = 10);
  Real cases = E/latency "New cases in a day";
equation
  der(S) = -beta*S*I/people;
  der(E) = beta*S*I/people - cases;
  der(I) = cases - I/illness;
  annotation(experiment(StopTime = 90));
end outbreak;
