package Natural
  package Units
    constant Real m(unit="L") = 1;
    constant Real s(unit="T") = 1;
  end Units;
  model Motion
    Real x(unit="L");
    Real v(unit="L/T") = der(x)/Units.s;
  end Motion;
end Natural;
