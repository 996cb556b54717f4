// Reading a library takes other classes than reading a model's own file.
package WarmUpParts
  type Gain = Real(unit = "1", min = 0) annotation(Icon());
  block Limiter "Goes through the outline of a package"
    parameter Gain limit = 1;
    input Real u;
    output Real y = smooth(0, noEvent(if u > limit then limit else u));
    annotation(Documentation(info = "<html></html>"));
  end Limiter;
  annotation(version = "1");
end WarmUpParts;
