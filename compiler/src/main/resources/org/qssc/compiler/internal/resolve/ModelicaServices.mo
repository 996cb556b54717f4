package ModelicaServices "What the standard library asks of a tool"
  constant String target = "qssc";

  package Machine
    final constant Real eps = 2.2204460492503131e-16;
    final constant Real small = 2.2250738585072014e-308;
    final constant Real inf = 1.7976931348623157e308;
    final constant Integer Integer_inf = 2147483647;
  end Machine;

  package ExternalReferences
    function loadResource "The compiler resolves the address"
      input String uri;
      output String fileReference = uri;
    end loadResource;
  end ExternalReferences;

  package Animation "Nothing is drawn"
    model Shape = Modelica.Utilities.Internal.PartialModelicaServices.Animation.PartialShape;
    model Surface = Modelica.Utilities.Internal.PartialModelicaServices.Animation.PartialSurface;
    model Vector = Modelica.Utilities.Internal.PartialModelicaServices.Animation.PartialVector;
  end Animation;

  package Types
    type SolverMethod = String;
  end Types;
end ModelicaServices;
