package Modelica "Stand-ins for the parts that the manual's model takes from the standard library"
  package Electrical
    package Analog
      package Basic
        model Resistor = Parts.Circuit.Resistor;
        model Capacitor = Parts.Circuit.Capacitor;
        model Ground = Parts.Circuit.Ground;
      end Basic;
      package Sources
        model SignalCurrent
          extends Parts.Circuit.Branch;
        end SignalCurrent;
      end Sources;
    end Analog;
  end Electrical;
end Modelica;
