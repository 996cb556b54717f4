// Uses most of the runtime interface. stored.jar is this file, compiled with --no-runtime when
// version 2 was current. It is never compiled again.
model stored
  function square
    input Real x[:];
    output Real y;
  algorithm
    y := x*x;
  end square;
  parameter Integer n = 20, g = torus(1, n);
  parameter Real k = 1, s = 0;
  Real x[n](each start = 1), total, walk;
  Real energy = square(x);
  discrete Real jumps[n], draw;
  Integer ticks;
  discrete Integer stage[n](each start = 1);
  Real ratio;
equation
  der(x) = -k*x;
  der(ratio) = cos(time)/(2 + x[1]);
  der(total) = sum(x)/n;
  der(walk) = s*whiteNoise(1) + abs(x[1] - 0.5);
  when sample(0.1, 0.25) then
    ticks = pre(ticks) + 1;
  end when;
  assert(energy > 0, "no energy");
algorithm
  for i in 1:n loop
    when occurs(x[neighbor(g, i, 1)]) then
      jumps[i] := jumps[i] + 1;
      draw := normal(1);
      reinit(walk, walk + s*draw);
    end when;
    when occurs(sum(stage[neighbor(g, i, j)] for j in 1:degree(g, i))) then
      stage[i] := 1 - stage[i];
    end when;
  end for;
end stored;
