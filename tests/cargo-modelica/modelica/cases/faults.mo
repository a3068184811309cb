package Faults "Each slip is one error, in the innermost class that has it"
  model Inner
    Real x(unit="m"), t(unit="s"); //~ inconsistent
  equation
    x = t; //~ error unit-mismatch
  end Inner;
  model Twice
    Inner a, b; //~ inconsistent
  end Twice;
  model Heir
    extends Inner;
  end Heir;
  model Dropped "A faulty equation gives no variable a unit"
    Real x(unit="m"), t(unit="s"), y;
  equation
    y = x + t; //~ error unit-mismatch
    y = t; //~ y in s
  end Dropped;
  model Echoes
    Real x(unit="m"), v(unit="m/s"), w(unit="m/s"), speed;
  equation
    speed = x; //~ error unit-mismatch //~ says this conflicts in the same way
    v = speed;
    w = 2*speed;
  end Echoes;
  block Gain
    parameter Real k(unit="1") = 1;
    input Real u;
    output Real y = k*u;
  end Gain;
  model ThroughGain
    Real v(unit="V");
    Gain gain(k=5, u=v);
    Real i(unit="A") = gain.y; //~ error unit-mismatch //~ says give `k` its unit
  end ThroughGain;
  model DimensionalGain
    Real v(unit="V"), G(unit="S");
    Gain gain(k=G, u=v); //~ error unit-mismatch
    Real i(unit="A") = gain.y;
  end DimensionalGain;
  model Caused "Text that is sound alone is faulty only as it is modified"
    Gain gain(u(unit="V"), y(unit="A")); //~ error unit-mismatch
  end Caused;
  model Unknowns
    Real x, t(unit="s");
  equation
    der(x*x) = x*x; //~ error unit-mismatch //~ says `x*x` is in the unit of `x^2`
  end Unknowns;
  model Broken
    Real x(unit="m") = ; //~ error syntax-error
    Real y(unit="m") = time; //~ error unit-mismatch
  end Broken;
end Faults;
