package Scales
  constant Real pi = 3.141592653589793;
  model Factors
    Real x(unit="m"), w(unit="rad/s"), m(unit="kg"), v(unit="m/s"), p(unit="Pa");
    Real a(unit="mm") = 1000*x;
    Real b(unit="mm") = x/1e-3 + a;
    Real rpm(unit="rev/min") = 30/pi*w;
    Real energy(unit="kW.h") = 0.5*m*v^2/3.6e6;
    Real gauge(unit="bar") = p*1e-5;
    Real c(unit="mm") = x; //~ error scale-mismatch //~ says by 1000
    Real d(unit="km/h") = v/3.6; //~ error scale-mismatch //~ says inverted
    Real e(unit="mm") = 100*x; //~ error scale-mismatch
    Real f(unit="m") = x + a; //~ error scale-mismatch
    Real rough(unit="rev/min") = 9.55*w; //~ warning imprecise-factor
  end Factors;
  model Angles
    Real phi(unit="deg"), f(unit="Hz"), r(unit="m"), tau(unit="N.m");
    Real right = sin(phi*pi/180);
    Real wrong = sin(phi); //~ error scale-mismatch
    Real w(unit="rad/s") = 2*pi*f;
    Real copy(unit="rad/s") = f; //~ warning radian-mismatch
    Real v(unit="m/s") = w*r;
    Real power(unit="W") = w*tau;
  end Angles;
  model Temperatures
    type Difference = Real(unit="K") annotation(absoluteValue=false);
    constant Real zero(unit="degC") = -273.15;
    parameter Boolean inKelvin;
    Real T(unit="K"), other(unit="degC"), G(unit="W/K");
    Real a(unit="degC") = T - 273.15;
    Real b(unit="degC") = T + zero;
    Real c(unit="K") = other - zero;
    Real d(unit="degF") = T*9/5 - 459.67;
    Difference above = other - 20;
    Real heat(unit="W") = G*(other - a);
    Real shown = if inKelvin then T else other;
    Real e(unit="degC") = T; //~ error offset-mismatch //~ says 273.15
    Real f(unit="degC") = T + 273.15; //~ error offset-mismatch
    Real g(unit="degC") = T - 273; //~ warning imprecise-factor
  end Temperatures;
end Scales;
