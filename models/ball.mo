// A ball that loses some of its speed at each bounce.
model ball
  parameter Real g(unit = "m/s2") = 9.81;
  parameter Real e = 0.8 "Coefficient of restitution";
  Real height(start = 1, unit = "m");
  Real speed(unit = "m/s");
  Integer bounces;
equation
  der(height) = speed;
  der(speed) = -g;
  when height < 0 then
    reinit(speed, -e*pre(speed));
    bounces = pre(bounces) + 1;
  end when;
  annotation(experiment(StopTime = 3));
end ball;
