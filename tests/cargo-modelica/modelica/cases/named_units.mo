package Case
  model Literals
    parameter Real gap(unit = "m") = 3'mm', frost(unit = "K") = -5'degC';
    parameter Real long(unit = "m") = 3's'; //~ error unit-mismatch
    parameter Real area(unit = "m2") = 3'm^2'; //~ error invalid-unit //~ says 'm2'
    parameter Real open = 2'kg'; //~ open in kg
    Real m(unit = "kg"), x(unit = "m");
    Real weight(unit = "N") = m*9.81'm/s2';
    Real y(unit = "m") = x + 4'mm'; //~ error scale-mismatch
  end Literals;

  model TwoReadings "A dalton is a mass to a physicist, and a molar mass to a chemist"
    Real albumin(unit = "kg/mol", displayUnit = "kDa"); //~ warning unknown-unit
  end TwoReadings;

  model Operators
    Real m(unit = "kg"), x(unit = "m");
    Real weight(unit = "N") = m*withUnit(9.81, "m/s2");
    Real fine(unit = "mm") = inUnit(x, "mm");
    Real fitted(unit = "K") = 3*withoutUnit(x, "mm");
    Real a(unit = "m") = withUnit(2, "s"); //~ error unit-mismatch
    Real b(unit = "mm") = inUnit(m, "mm"); //~ error unit-mismatch
    Real c(unit = "s") = withUnit(x, "s"); //~ error unit-mismatch
    Real d(unit = "K") = withoutUnit(m, "mm"); //~ error unit-mismatch
    Real e(unit = "m") = inUnit(x, "mm"); //~ error scale-mismatch
  end Operators;

  model Axes
    Real x(unit = "m") = 1, copy = x;
    annotation(Documentation(info = "", figures = {Figure(title = "Travel", plots = {
      Plot(curves = {Curve(y = x)}, x = Axis(unit = "h"), y = Axis(unit = "mm")),
      Plot(curves = {Curve(y = x)}, x = Axis(unit = "m")), //~ error unit-mismatch
      Plot(curves = {Curve(x = time, y = copy)}, y = Axis(unit = "kg")), //~ error unit-mismatch
      Plot(curves = {Curve(x = time, y = x)}, y = Axis(unit = "m^1"))})})); //~ error invalid-unit
  end Axes;
end Case;
