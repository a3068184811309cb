model Attributes
  parameter Real t(unit="s"), x0(unit="m");
  parameter String length = "m";
  parameter Real guess; //~ guess in m
  Real a(unit="m", start=guess, min=-x0, max=2*x0, nominal=1);
  Real b(unit="m", start=t); //~ error unit-mismatch
  Real c(unit="m", min=t); //~ error unit-mismatch
  Real d(unit="m", max=t); //~ error unit-mismatch
  Real e(unit="m", nominal=t); //~ error unit-mismatch
  Real f(start=x0); //~ f in m
  Real g(unit="K", displayUnit="degC");
  Real h(unit="Pa", displayUnit="mm"); //~ error unit-mismatch
  Real i(unit=length + "/s") = x0/t; //~ i in m/s
  Real j(unit="") = t; //~ j in s
  Real k(unit="m/s/s"); //~ error invalid-unit
  Real l(unit="kg*m"); //~ error invalid-unit //~ says kg.m
  Real m(unit="widget"); //~ warning unknown-unit
  Real n(unit="m") = m; //~ error unit-mismatch
  Real o(quantity="Pressure", unit="m"); //~ warning quantity-mismatch
  Real perUnit(quantity="Reactance", unit="1");
  parameter Integer count;
  parameter String chosen;
  Real p[count](unit=fill("K", count)); //~ p in K
  Real q(unit=chosen); //~ note unsupported
end Attributes;
