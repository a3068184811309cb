package Conversions
  model BuiltIn
    parameter Real unknown;
    constant Real perHour = 3600;
    Real v(unit="m/s"), T(unit="K");
    Real a(unit="km/h") = UnitConvert(v, "m/s", "km/h", perHour/1000);
    Real b = UnitConvert(v, "m/s", "mm/s", 1e3); //~ b in mm/s
    Real c = UnitConvert(v, "m/s", "km/h", 1/3.6); //~ error conversion-factor //~ says the factor is inverted: write 3.6
    Real d = UnitConvert(v, "m/s", "mm/s", 100); //~ error conversion-factor
    Real e = UnitConvert(v, "m/s", "km/h", 3.601); //~ warning imprecise-factor
    Real f = UnitConvert(v, "m/s", "m", 1); //~ error unit-mismatch
    Real g = UnitConvert(a, "m/s", "km/h", 3.6); //~ error scale-mismatch
    Real h = UnitConvert(T, "K", "degC", 1); //~ error offset-mismatch
    Real i = UnitConvert(v, "m/s", "km/h", unknown); //~ warning unsupported
    Real j = unitConvert(a, "mm/s"); //~ j in mm/s
    Real k = unitConvert(T, "m"); //~ error unit-mismatch
  end BuiltIn;
  package Portable "A library's own function runs in other tools, and is verified here"
    function UnitConvert
      input Real value;
      input String from, to;
      input Real factor;
      output Real result;
    algorithm
      result := value*factor;
    end UnitConvert;
    model User
      Real p(unit="Pa");
      Real a(unit="bar") = UnitConvert(p, "Pa", "bar", 1e-5);
      Real b(unit="bar") = UnitConvert(p, from="Pa", to="bar", factor=1e5); //~ error conversion-factor
    end User;
  end Portable;
end Conversions;
