package Polymorphism "After Broman, Aronsson and Fritzson 2008"
  function rate
    input Real x(unit="'p");
    input Real dt(unit="s");
    output Real y(unit="'p/s");
  algorithm
    y := x/dt;
  end rate;
  function mean
    input Real a(unit="'p"), b(unit="'p");
    output Real y(unit="'p") = (a + b)/2;
  algorithm
  end mean;
  function rigid "A unit variable stands for any unit, so the body cannot fix it"
    input Real a(unit="'p"), b(unit="'q"), x(unit="m");
    output Real y(unit="'p");
  algorithm
    y := b; //~ error unit-mismatch
    y := x; //~ error unit-mismatch
  end rigid;
  model Calls
    Real x(unit="m"), e(unit="J"), t(unit="s"), other;
    Real v = rate(x, t); //~ v in m/s
    Real p = rate(e, t); //~ p in W
    Real twice = rate(rate(x, t), t); //~ twice in m/s2
    Real middle = mean(x, other); //~ other in m
    Real mixed = mean(x, t); //~ error unit-mismatch
  end Calls;
  block Integrator
    input Real u(unit="'p");
    output Real y(unit="'p.s");
  equation
    der(y) = u;
  end Integrator;
  model Blocks
    Real v(unit="m/s"), i(unit="A");
    Integrator way(u=v); //~ way.y in m
    Integrator charge(u=i); //~ charge.y in C
    Real wrong(unit="m") = charge.y; //~ error unit-mismatch
  end Blocks;
  function square
    input Real x;
    output Real y;
  algorithm
    y := x*x;
  end square;
  function either "Inputs without a unit take part in no error"
    input Real x;
    output Real y;
  algorithm
    y := x + x*x;
  end either;
  function factorial
    input Real x;
    input Integer n;
    output Real y;
  algorithm
    y := if n == 0 then x else x*factorial(x, n - 1);
  end factorial;
  model Inferred
    Real x(unit="m"), t(unit="s");
    Real a = square(x); //~ a in m2
    Real b = square(t); //~ b in s2
    Real c(unit="m3") = square(x); //~ warning inferred-signature
    Real d = either(x); //~ warning inferred-signature
    Real e(unit="m3") = factorial(x, 2);
  end Inferred;
end Polymorphism;
