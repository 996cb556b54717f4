within Parts;
package Circuit
  connector Pin
    Volts v;
    flow Real i;
  end Pin;

  partial model Branch
    Pin p, n;
    Volts v;
    Real i = p.i;
  equation
    v = p.v - n.v;
    0 = p.i + n.i;
  end Branch;

  model Resistor
    extends Branch;
    parameter Real R = .Parts.unit;
  protected
    Real heat = v*i;
  equation
    assert(R > 0, "R must be positive");
    R*i = v;
  end Resistor;

  model Capacitor
    extends Branch;
    parameter Real C = 1;
  equation
    i = C*der(v);
  end Capacitor;

  model Battery
    extends Branch;
    parameter Volts V = 1;
  equation
    v = V;
  end Battery;

  model Ground
    Pin p;
  equation
    p.v = 0;
  end Ground;

  partial model Charging
    Battery source;
    replaceable Resistor series(R = 2) constrainedby Branch;
    Capacitor store(v(start = 0, fixed = true));
  equation
    connect(source.p, series.p);
    connect(series.n, store.p);
    connect(store.n, source.n);
  end Charging;

  model Grounded
    extends Charging;
    Ground ground;
  equation
    connect(ground.p, source.n);
  end Grounded;

  model Ladder "At rest, its resistors divide the voltage evenly"
    parameter Integer n = 20;
    Battery source;
    Ground ground;
    Resistor r[n + 1];
    Capacitor c[n](each C = 1e-4, each v(start = 0, fixed = true));
  equation
    connect(source.n, ground.p);
    connect(source.p, r[1].p);
    connect(r[n + 1].n, ground.p);
    for k in 1:n loop
      connect(r[k].n, r[k + 1].p);
      connect(r[k].n, c[k].p);
      connect(c[k].n, ground.p);
    end for;
  end Ladder;
end Circuit;
