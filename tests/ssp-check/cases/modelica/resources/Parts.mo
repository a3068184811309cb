package Parts
  connector Flange
    Real s(unit="m");
    flow Real f(unit="N");
  end Flange;

  connector Shaft
    Real s(unit="rad");
    flow Real f(unit="N.m");
  end Shaft;

  connector Pin
    Real v(unit="V");
    flow Real i(unit="A");
  end Pin;

  model Cart
    parameter Real m(unit="kg") = 1;
    input Real force(unit="N");
    input Boolean on;
    input Real inlet(unit="degC");
    output Real a = force/m;
    Flange flange;
    Shaft shaft;
    Pin pin;
  end Cart;

  model Faulty
    input Real x(unit="m");
    output Real t(unit="s") = x; //~ error unit-mismatch
    output Real y = t;
  end Faulty;
end Parts;
