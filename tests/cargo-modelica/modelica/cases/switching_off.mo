package SwitchingOff
  model Equation
    Real x(unit="m"), t(unit="s"), y;
    Real bound(unit="m") = t annotation(__UnitCheck(check=false));
  equation
    x = t annotation(__UnitCheck(check=false));
    y = x annotation(__UnitCheck(check=false)); //~ y free
    if x > 0 then
      x = t;
    end if annotation(__UnitCheck(check=false));
    x = 3*t annotation(__UnitCheck(literals="any"));
    x = t annotation(__UnitCheck(literals="any")); //~ error unit-mismatch
    x = 3*t; //~ error unit-mismatch
  end Equation;
  model Class
    Real x(unit="m"), t(unit="s");
  equation
    x = t;
    annotation(__UnitCheck(check=false));
  end Class;
  model User "Declared units still hold for the users of a class that is switched off"
    extends Class;
    Class part;
  equation
    part.x = t; //~ error unit-mismatch
  end User;
  package Legacy
    model Inside
      Real x(unit="m") = time;
    end Inside;
    model Mended
      Real x(unit="m") = time; //~ error unit-mismatch
      annotation(__UnitCheck(check=true));
    end Mended;
    annotation(__UnitCheck(check=false));
  end Legacy;
  package Correlations
    function convection
      input Real v(unit="m/s"), T(unit="K");
      output Real h(unit="W/(m2.K)");
    algorithm
      h := 5.7 + 3.8*v^0.78;
      h := v + T; //~ error unit-mismatch //~ error unit-mismatch
    end convection;
    annotation(__UnitCheck(literals="any"));
  end Correlations;
  model Misspelt
    Real x(unit="m") = time; //~ error unit-mismatch
    annotation(__UnitCheck(chek=false)); //~ warning unsupported
  end Misspelt;
end SwitchingOff;
