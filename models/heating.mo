// A room with floor heating, which answers slowly. Time counts hours.
model heating
  input Real power(unit = "kW");
  Real outside(unit = "degC") = 4 - 6*cos(2*Modelica.Constants.pi*(time - 3)/24);
  Real floor(unit = "degC", start = 18), room(unit = "degC", start = 16);
equation
  3*der(floor) = power - (floor - room);
  der(room) = (floor - room) - 0.2*(room - outside);
end heating;
