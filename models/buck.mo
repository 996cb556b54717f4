// A step-down converter whose switch and diode are resistors, very small or very large.
// At this load the coil's current runs dry in each period, and the model is then very stiff.
model buck
  parameter Real supply(unit = "V") = 12, L(unit = "H") = 47e-6, C(unit = "F") = 68e-6, load(unit = "Ohm") = 20;
  parameter Real period(unit = "s") = 2e-5, duty = 0.4;
  parameter Real closed = 1e-4, open = 1e6 "Resistances";
  Real current(unit = "A") "Through the coil";
  Real voltage(unit = "V") "Across the load";
  Real node(unit = "V") "Where switch, diode and coil meet";
  discrete Real switch(start = closed), diode(start = open);
equation
  (supply - node)/switch - node/diode = current;
  L*der(current) = node - voltage;
  C*der(voltage) = current - voltage/load;
  when sample(period, period) then
    switch = closed;
  elsewhen sample(duty*period, period) then
    switch = open;
  end when;
  when node < 0 then
    diode = closed;
  elsewhen node > 0 then
    diode = open;
  end when;
  annotation(experiment(MMO_Solver = LIQSS2, MMO_Output = {current, voltage}, StopTime = 5e-3, Interval = 1e-6, Tolerance = 1e-4, AbsTolerance = 1e-4));
end buck;
