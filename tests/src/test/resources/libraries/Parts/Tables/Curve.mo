within Parts.Tables;
block Curve
  parameter Real cells[:, :] = fill(0, 0, 2);
  parameter Integer smoothness = 1, extrapolation = 2;
  parameter String file = "NoName";
  input Real u;
  output Real y = at(table, 1, u), area(start = 0, fixed = true);
protected
  parameter Handle table = Handle("curve", file, cells, smoothness, extrapolation);
equation
  der(area) = y;
end Curve;
