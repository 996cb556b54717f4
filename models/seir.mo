// SEIR on a weighted contact list. Contacts are cut for a while when enough people are infectious.
model seir
  import network;
  parameter String contacts = "contacts.csv";
  parameter Integer g = readEdges(contacts), n = nodes(g), first = 1 "The first case";
  parameter Real beta(unit = "1/d") = 0.25, latency(unit = "d") = 3, illness(unit = "d") = 6;
  parameter Integer alarm = 5 "Infectious people that set off the intervention";
  parameter Real duration(unit = "d") = 14, reduction = 0.8;
  discrete Integer stage[n] "0 susceptible, 1 exposed, 2 infectious, 3 recovered";
  discrete Integer susceptible(start = n - 1), exposed, infectious(start = 1), recovered;
  discrete Real contact(start = 1), lifted(start = Modelica.Constants.inf);
initial algorithm
  stage[first] := 2;
algorithm
  for i in 1:n loop
    when occurs(if stage[i] > 0 then 0 else beta*contact*sum(if stage[neighbor(g, i, k)] == 2 then weight(g, i, k) else 0 for k in 1:degree(g, i))) then
      stage[i] := 1;
      susceptible := susceptible - 1;
      exposed := exposed + 1;
    elsewhen occurs(if stage[i] == 1 then 1/latency else 0) then
      stage[i] := 2;
      exposed := exposed - 1;
      infectious := infectious + 1;
    elsewhen occurs(if stage[i] == 2 then 1/illness else 0) then
      stage[i] := 3;
      infectious := infectious - 1;
      recovered := recovered + 1;
    end when;
  end for;
  when infectious >= alarm then
    contact := 1 - reduction;
    lifted := time + duration;
  elsewhen time >= lifted then
    contact := 1;
  end when;
  annotation(experiment(MMO_Output = {susceptible, exposed, infectious, recovered}, StopTime = 100, Interval = 0.25));
end seir;
