package Parts "A small library for the tests"
  type Volts = Real(unit = "V");
  constant Real unit = 1;
  annotation(version = "2.0.0", conversion(noneFromVersion = "1.5.0"), Documentation(info = "<html>model Decoy end Decoy;</html>"));
end Parts;
