package Triage "What each conflict most likely is, and the edit that would mend it"
  type Length = Real(unit="m");
  type Velocity = Real(unit="m/s");
  block Gain
    parameter Real k(unit="1") = 1;
    input Real u;
    output Real y = k*u;
  end Gain;
  model Edits
    parameter Real m(unit="kg") = 2, c(unit="N/m") = 50, rho(unit="kg/m3") = 998, area(unit="m2") = 0.01;
    Real s(unit="m"), v(unit="m/s"), force(unit="N"), energy(unit="J"), flux(unit="kg/s"), side(unit="m");
  equation
    v = der(s);
    force = c*s;
    flux = rho*area/v; //~ error unit-mismatch //~ triage bug //~ mends rho*area*v
    energy = m*v/2; //~ error unit-mismatch //~ triage bug //~ mends m*v^2/2
    m*v = -force; //~ error unit-mismatch //~ triage bug //~ mends m*der(v)
    side = sqrt(s); //~ error unit-mismatch //~ triage bug //~ mends s
  end Edits;
  function IdleInput "The input that nothing reads is the factor that was dropped"
    input Real flux(unit="kg/s"), cp(unit="J/(kg.K)"), rise(unit="K");
    output Real heat(unit="W");
  algorithm
    heat := flux*rise; //~ error unit-mismatch //~ triage bug //~ mends flux*rise*cp
  end IdleInput;
  model Neighbour
    parameter Real d(unit="N.s/m") = 3, c(unit="N/m") = 50;
    Real s(unit="m"), v(unit="m/s") = der(s), energy(unit="J") = c*s^2/2;
    Real force(unit="N") = c*s + c*v; //~ error unit-mismatch //~ triage bug //~ mends d*v
  end Neighbour;
  model Conversions
    input Real v(unit="m/s"), x(unit="m");
    Real check(unit="s") = x/v;
    Real shown(unit="km/h") = v/3.6; //~ error scale-mismatch //~ triage bug //~ mends v*3.6
    Real fine(unit="mm") = x + v*check; //~ error scale-mismatch //~ triage bug
  end Conversions;
  model Numbers
    input Real flux(unit="kg/s"), rise(unit="K"), p(unit="Pa"), room(unit="m3"), dry(unit="degC"), wet(unit="1");
    Real heat(unit="W") = flux*4186*rise; //~ error unit-mismatch //~ triage literal //~ says a specific heat capacity
    Real air(unit="kg/s") = room*4/3600; //~ error unit-mismatch //~ triage literal //~ says a density times a rate
    Real level = log(p); //~ error unit-mismatch //~ triage literal
    Real bend = atan(dry + 100*wet); //~ error unit-mismatch //~ triage literal
    Real ramp(unit="K") = 2*(time - 1); //~ error unit-mismatch //~ triage literal
  end Numbers;
  model BehindNumber
    input Real flux(unit="kg/s"), inlet(unit="K"), p(unit="Pa");
    Real heat(unit="W") = flux*4186*(inlet - p); //~ error unit-mismatch //~ triage bug
  end BehindNumber;
  model Idioms
    parameter Real c(unit="N/m") = 100, small = 1e-6;
    input Real x(unit="m"), T(unit="K"), closed;
    Gain spring(k=c, u=x); //~ error unit-mismatch //~ triage idiom
    Real steps = floor(x); //~ error unit-mismatch //~ triage idiom
    Boolean near = abs(x) < small;
    Boolean cold = T < small; //~ error unit-mismatch //~ triage idiom
    Real u(unit="V"), i(unit="A"), s;
  equation
    {u, i} = if closed > 0 then {0, s} else {s, 0}; //~ error unit-mismatch //~ triage idiom
  end Idioms;
  function Scratch
    input Real x(unit="m"), t(unit="s");
    output Real area(unit="m2"), rate(unit="1/s");
  protected
    Real own;
  algorithm
    own := x;
    area := own*x;
    own := t; //~ error unit-mismatch //~ triage idiom
    rate := 1/t;
  end Scratch;
  model OneDeclaration
    parameter Real rim(unit="rad/s") = 200; //~ error unit-mismatch //~ triage declaration //~ mends "m/s"
    parameter Real d(unit="m") = 0.4, w(unit="rad/s") = 1000;
    Real dh(unit="J/kg"), q(unit="m3/s"), a(unit="1"), b(unit="1"), c(unit="1");
  equation
    a = rim/(w*d);
    b = dh/rim^2;
    c = q/(rim*d^2);
  end OneDeclaration;
  model OtherType
    Triage.Length speed; //~ error unit-mismatch //~ triage declaration //~ mends Triage.Velocity
    Velocity a = speed, b = 2*speed, c = -speed;
  end OtherType;
  model BorneOut "The declaration fits one equation, so the three others stand each for itself"
    Real x(unit="m"), area(unit="m2") = x*x;
    Real a(unit="A") = x; //~ error unit-mismatch
    Real b(unit="A") = x; //~ error unit-mismatch
    Real c(unit="A") = x; //~ error unit-mismatch
  end BorneOut;
  function Tolerance
    input Real p(unit="Pa"), dp(unit="Pa"), allowed(unit="Pa");
    output Boolean isDone = abs(dp/p) < allowed; //~ error unit-mismatch //~ triage declaration
  end Tolerance;
  function SharedTolerance "The limit fits elsewhere, but one on a ratio has no unit"
    input Real p(unit="Pa"), dp(unit="Pa"), allowed(unit="Pa");
    output Boolean isDone = abs(dp/p) < allowed; //~ error unit-mismatch //~ triage declaration
    output Boolean isSmall = dp < allowed and dp < p;
  end SharedTolerance;
  function WrongTogether "Two declarations bear out only each other"
    input Real x(unit="m"), y(unit="m");
    output Boolean isLarger;
  protected
    Real first(unit="W"), second(unit="W");
  algorithm
    first := x/y; //~ error unit-mismatch //~ triage declaration //~ says `first` and `second` in `1`
    second := y/x; //~ error unit-mismatch //~ triage declaration
    isLarger := first > second;
  end WrongTogether;
  model Sizing "A whole number in a parameter's formula may be a familiar quantity"
    parameter Real heat(unit="W") = 1000, cp(unit="J/(kg.K)") = 4186, d(unit="m") = 1;
    parameter Real flux(unit="kg/s") = heat/cp/4; //~ error unit-mismatch //~ triage literal //~ says a temperature
    parameter Real face(unit="m2") = 3*d/4; //~ error unit-mismatch //~ triage bug //~ mends 3*d^2/4
  end Sizing;
  model Fits
    input Real T(unit="K"), s(unit="J/(kg.K)"), x(unit="1/K"), y(unit="1/K2");
    output Real guess(unit="K") = 1.1*T + 0.5*s; //~ error unit-mismatch //~ triage literal
    output Real series = 40.93*x + 106.47*y; //~ error unit-mismatch //~ triage literal
  end Fits;
  model Logarithms
    parameter Real delay(unit="s") = 10, reference(unit="Pa") = 1e5;
    input Real speed(unit="Hz"), p(unit="Pa");
    Real fitted = log(speed); //~ error unit-mismatch //~ triage literal
    Real level = log(p); //~ error unit-mismatch //~ triage bug //~ mends p/reference
  end Logarithms;
  model FedBack "Of two variables that may lack a `der`, the one in its own equation does"
    parameter Real tau(unit="s") = 1, nominal(unit="K") = 300;
    input Real T(unit="K");
    Real seen(unit="K"), k;
  equation
    k = T/nominal;
    seen = (T - seen)*k/tau; //~ error unit-mismatch //~ triage bug //~ mends der(seen)
  end FedBack;
  model Comparison
    input Real x;
    Real error(unit="1") = x;
  end Comparison;
  model Generic
    input Real T(unit="K"), T0(unit="K"), setpoint;
    Real rise(unit="K") = T - T0, flux(unit="kg/s"), volume(unit="m3/s");
    Comparison comparison(x=T); //~ error unit-mismatch //~ triage declaration //~ says take it for a ratio
  equation
    flux = setpoint;
    volume = setpoint; //~ error unit-mismatch //~ triage idiom
  end Generic;
  model Blame "The conversion is missing in the test, and not in the two lines that agree"
    input Real x(unit="m");
    parameter Real c2 = 3e-6, c1 = 2e-3;
    Real fine(unit="mm") = 1000*x, y(unit="1"), z(unit="1");
    Boolean low;
  equation
    low = (c2*x + c1)*fine < y; //~ error scale-mismatch //~ triage bug //~ mends c2*fine
    y = (c2*fine + c1)*fine;
    z = 1 - (c2*fine + c1)*fine;
  end Blame;
  model Helpers "Those for plain numbers imply nothing"
    function polynomial
      input Real a, b, x;
      output Real y = a + x*(b + x*(1 + x));
    algorithm
      assert(x + x*x > -1, "out of range");
    end polynomial;
    function bare
      input Real x;
      output Real y(unit="1") = x;
    end bare;
    input Real T(unit="K");
    Real fitted = polynomial(1, 2, T), number = bare(T);
  end Helpers;
end Triage;
