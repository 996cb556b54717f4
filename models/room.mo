// A heated room under measured weather. Time counts hours.
model room
  parameter Real loss(unit = "1/h") = 0.15, heating(unit = "K/h") = 4, wanted(unit = "degC") = 20;
  input Real outside(unit = "degC");
  input Boolean window;
  Real inside(start = 18, fixed = true, unit = "degC");
  Boolean on(start = true);
equation
  der(inside) = (if on then heating else 0) - (if window then 3 else 1)*loss*(inside - outside);
  when {inside < wanted - 0.5, inside > wanted + 0.5} then
    on = inside < wanted;
  end when;
end room;
