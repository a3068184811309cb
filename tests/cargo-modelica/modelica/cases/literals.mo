package Literals
  constant Real pi = 2*asin(1.0);
  constant Real eps = 1e-15;
  constant Real g(unit="m/s2") = 9.81;
  model Capacitor "Olsson 2025, section 1.2"
    parameter Real C(unit="F") = 2;
    Real v(unit="V");
    Real stored(unit="J") = C*v^2/2;
    Real slipped(unit="J") = C*v*4; //~ error unit-mismatch //~ says `C*v^2*4` would fit
  end Capacitor;
  model Alone
    Real x(unit="m") = 4.2/1200;
    Real shifted(unit="m") = x + 2*pi;
    Real t(unit="s") = max(time, eps);
    Real f(unit="Hz") = 1/t;
    Real still(unit="m/s") = 0*x;
    Real rising(unit="m") = 3*time; //~ error unit-mismatch
    Real heat(unit="W") = 4186*f; //~ error unit-mismatch //~ says declare it as a constant
    Real fall(unit="m") = g*t^2/2;
    Real wrong(unit="m") = g; //~ error unit-mismatch
  end Alone;
  model NamedNumbers "One number serves many quantities"
    constant Real PI = 3.14159265;
    constant Real tiny = eps;
    Real r(unit="m"), t(unit="s");
    Real area(unit="m2") = PI*r^2;
    Real late(unit="s") = t + PI;
    Real a(unit="m") = max(r, tiny);
    Real b(unit="s") = max(t, tiny);
    Real wrong(unit="m3") = PI*r^2; //~ error unit-mismatch
  end NamedNumbers;
  model OwnConstant "Any other Real is an unknown"
    constant Real slope = 3.5; //~ slope in m/s
    Real x(unit="m") = slope*time;
  end OwnConstant;
end Literals;
