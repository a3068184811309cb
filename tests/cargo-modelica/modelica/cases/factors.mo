package Factors
  block Amplifier
    parameter Real k(unit="1") = 1;
    input Real u;
    output Real y;
  equation
    y = k*u;
  end Amplifier;
  block Lag
    parameter Real k(unit="1") = 1, T(unit="s") = 1;
    input Real u;
    output Real y;
  equation
    der(y) = (k*u - y)/T;
  end Lag;
  block Gain
    parameter Real k = 1;
    input Real u;
    output Real y;
  equation
    y = k*u;
  end Gain;
  model ThroughBlocks
    Real v(unit="m/s"), w(unit="rad/s");
    Amplifier unity(u=v), inverted(k=1/3.6, u=v), right(k=3.6, u=v);
    Lag lag(u=w);
    Real a(unit="km/h") = unity.y; //~ error scale-mismatch
    Real b(unit="km/h") = inverted.y; //~ error scale-mismatch //~ says inverted
    Real c(unit="km/h") = right.y;
    Real d(unit="rev/min") = lag.y; //~ error scale-mismatch
  end ThroughBlocks;
  model ThroughVariable
    parameter Real k(unit="1") = 3.6;
    Real v(unit="m/s");
    Real between = k*v;
    Real shown(unit="km/h") = between;
  end ThroughVariable;
  model WithoutUnit "It may be a true gain"
    Real v(unit="m/s");
    Gain unity(u=v); //~ warning scale-mismatch //~ says make it 3.6
    Gain inverted(k=1/3.6, u=v); //~ error scale-mismatch //~ says make it 3.6
    Gain right(k=3.6, u=v), doubled(k=7.2, u=v);
    Real a(unit="km/h") = unity.y, b(unit="km/h") = inverted.y;
    Real c(unit="km/h") = right.y, d(unit="km/h") = doubled.y;
    parameter Real toMillimetres = 1e-3; //~ error scale-mismatch
    Real x(unit="m"), y(unit="mm") = toMillimetres*x;
  end WithoutUnit;
  model Turns
    Real n(unit="rev/min");
    Gain right(k=1/60, u=n);
    Real f(unit="Hz") = right.y;
    Real copy(unit="Hz") = n; //~ error scale-mismatch //~ says multiply by 0.0166
    Real either(unit="1/s") = n; //~ error scale-mismatch //~ says if a turn counts as 1
  end Turns;
  model Fit "No help asks to change a coefficient"
    input Real a(unit="deg"), phi(unit="rad");
    Real lift(unit="1") = 0.02*a; //~ error scale-mismatch //~ says as in a fit
    Real swing(unit="deg") = 5*cos(phi); //~ error scale-mismatch //~ says as in a fit
  end Fit;
  model Connected
    connector In = input Real(unit="m");
    connector Out = output Real(unit="mm");
    In p;
    Out q;
  equation
    connect /* a remark */ (q, p); //~ error scale-mismatch //~ says from `q` to `p`, multiply by 0.001
  end Connected;
end Factors;
