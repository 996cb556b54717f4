// A step-up converter with an ideal diode, and with losses in its coil and switch.
model boost
  parameter Real supply(unit = "V") = 12, L(unit = "H") = 100e-6, C(unit = "F") = 47e-6, load(unit = "Ohm") = 24;
  parameter Real period(unit = "s") = 1e-5, duty = 0.5;
  parameter Real coil(unit = "Ohm") = 0.08, switch(unit = "Ohm") = 0.04;
  Real current(unit = "A") "Through the coil";
  Real voltage(unit = "V", start = supply) "Across the load";
  Real pIn(unit = "W") = supply*current, pOut(unit = "W") = voltage^2/load;
  Boolean closed(start = true), dry "The coil's current has run out";
equation
  L*der(current) = if dry then 0 else supply - coil*current - (if closed then switch*current else voltage);
  C*der(voltage) = (if closed then 0 else current) - voltage/load;
  when sample(period, period) then
    closed = true;
  elsewhen sample(duty*period, period) then
    closed = false;
  end when;
  when closed then
    dry = false;
  elsewhen current < 0 then
    dry = true;
  end when;
  annotation(experiment(StopTime = 0.02, Interval = 1e-6, MMO_Output = {voltage, current}));
end boost;
