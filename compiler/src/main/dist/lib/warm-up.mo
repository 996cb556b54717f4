// The launcher runs this once to learn which classes a run loads, so it uses most of the language.
model warmUp
  import math;
  function ramp
    input Real x;
    input Integer n = 2;
    output Real y = 1;
  algorithm
    for i in 1:n loop
      y := if x > 0 then y*x else 0;
    end for;
  end ramp;
  connector Port
    Real e;
    flow Real f;
  end Port;
  partial model Link
    Port a, b;
    parameter Boolean lossy = true;
    parameter Real gain(min = 0, stateSelect = StateSelect.default) = 1;
    Real drop(start = 0.5) = a.e - b.e;
  equation
    0 = a.f + b.f;
  end Link;
  model Store
    extends Link(gain = 2);
  equation
    a.f = gain*der(drop);
  end Store;
  model Valve
    extends Link;
    Boolean shut = drop < 0;
  equation
    if lossy then
      drop = (if shut then 9 else gain)*a.f + homotopy(a.f^3, 0);
    else
      drop = 0;
    end if;
  end Valve;
  model Sink
    Port a;
  equation
    a.e = 0;
  end Sink;
  Sink sink;
  WarmUpParts.Limiter limiter(u = v);
  Store left(drop(fixed = true)), right;
  replaceable Valve valves[2](each gain = 3);
  Store spare if n > 2;
  constant Integer N = 20;
  parameter Integer n = 2;
  parameter Real k[3](each unit = "1/s") = {1, 2, 3} "Rates";
  parameter Real A[2, 2] = [0, 1; -1, 0], m = 2*k[1];
  Real x[N](each start = 1), y[n](start = fill(1, n)), h(start = 1), v, force, total, level;
  Real energy = 0.5*m*v^2 + sum(x[i]^2 for i in 1:N);
  Boolean low = h < 0.5 and not time > 2;
  Integer ticks;
  discrete Real next(start = 0.1), noise, hits;
initial equation
  total = 1;
initial algorithm
  for i in 1:N loop
    if i > 2 then
      x[i] := rand(1);
    end if;
  end for;
equation
  der(x[1]) = 1 - x[1] + noise + 0.1*whiteNoise(1);
  for i in 2:N loop
    der(x[i]) = (x[i - 1] - x[i])/(1 + x[i]^2) - exp(-x[i])*sqrt(m)*sin(time);
  end for;
  der(y) = A*y;
  connect(left.b, sink.a);
  connect(left.a, right.a);
  connect(left.a, valves[1].a);
  connect(valves[1].b, valves[2].a);
  connect(valves[2].b, left.b);
  connect(right.b, left.b);
  v = der(h);
  m*der(v) = force;
  force + 9.81*m = max(0, abs(v) - 9);
  der(total) = sum(x) - ramp(level) + floor(time);
  if low then
    level = 0;
  else
    level = h;
  end if;
  when sample(0, 0.25) then
    ticks = pre(ticks) + 1;
  end when;
  assert(h < 2, "too high");
algorithm
  when h < 0 then
    reinit(v, -0.8*v);
  elsewhen h > 1.5 then
    hits := 0;
  end when;
  when time > next then
    next := next + 0.1;
    noise := normal(1);
  end when;
  when occurs(2) then
    hits := hits + 1;
  end when;
  annotation(uses(WarmUpParts(version = "1")), experiment(StopTime = 1, Tolerance = {1e-4}, MMO_Output = {x[1:2], energy}, Jacobian = Dense));
end warmUp;
