package Verdicts
  model NoUnit "Time may be a plain number"
    Real x(start=1); //~ incomplete
  equation
    der(x) = -x; //~ note unsupported
  end NoUnit;
  model Derived
    extends NoUnit; //~ incomplete
    Real y(unit="m");
  end Derived;
  model SomeUnit
    Real x(unit="m"), y;
  equation
    der(y) = -y; //~ error unit-mismatch
  end SomeUnit;
  model OpenPower "What was left unchecked is not complete"
    parameter Integer n; //~ incomplete
    Real x(unit="m"), y(unit="s") = x^n;
  end OpenPower;
  model OpenElement
    parameter Integer n; //~ incomplete
    Real pair[2](unit={"m", "s"}), y(unit="kg") = pair[n];
  end OpenElement;
  model Roots
    parameter Integer n = 7; //~ complete
    Real big(unit="m5"), bigger(unit="m7");
    Real a(unit="m") = nthRoot(big, 5);
    Real b(unit="m") = big^(1/5);
    Real c(unit="m6") = bigger^((n - 1)/n);
  end Roots;
  model Spellings
    constant Real rate(unit="km/hour") = 5; //~ warning unknown-unit
    parameter Real span(unit="h") = 2;
    Real way(unit="km") = rate*span;
    Real wrong(unit="m") = rate*span; //~ error scale-mismatch
    Real share(unit="1");
    Real shown(unit="percent") = 100*share; //~ warning unknown-unit
    Real head(unit="Pa", displayUnit="cmH2O"); //~ warning unknown-unit
    Real give(unit="m3/Pa", displayUnit="l/cmH2O"); //~ warning unknown-unit
    Real huge(unit="m100000"); //~ error limit-exceeded
  end Spellings;
  model TwoFaults
    Real T(unit="K"), cp(unit="J/(kg.K)"), s(unit="J/(kg.K)"), ratio(unit="1"), a(unit="m"), b(unit="m");
    Real level = s/cp + log(T) //~ error unit-mismatch
      + cp*log(ratio); //~ error unit-mismatch
    Real once(unit="s") = a + b; //~ error unit-mismatch
    Real literal(unit="m") = log(T)*a //~ error unit-mismatch
      + 3*T;
    Real y(unit="mm") = UnitConvert(a, "m", "mm", 100) //~ error conversion-factor
      + UnitConvert(b, "m", "mm", 10); //~ error conversion-factor
  end TwoFaults;
  model LeftOut
    parameter Boolean leaky = false;
    parameter Real lag(unit="K") = 600;
    parameter Real rate = 1/lag;
    Real T(unit="K"), room(unit="K");
  equation
    if leaky then
      der(T) = (room - T)*rate; //~ warning unit-mismatch
    end if;
  end LeftOut;
  package Stuff
    constant Real rho(unit="kg/m3") = 1;
  end Stuff;
  partial model Base
    replaceable package M = Stuff;
  end Base;
  model DeclaredTwice
    extends Base(redeclare replaceable package M = M);
    replaceable package M = Stuff;
    Real m(unit="kg") = M.rho; //~ error unit-mismatch
  end DeclaredTwice;
  model NoComponent
    connector In = input Real;
    In u;
  equation
    connect(Smoother.y, u); //~ warning unresolved-name //~ says is not declared
    u = filter.y; //~ warning unresolved-name //~ says is not declared
  end NoComponent;
end Verdicts;
