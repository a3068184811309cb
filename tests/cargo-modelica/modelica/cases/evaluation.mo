package Evaluation
  type Mode = enumeration(flow_, pressure);
  function unitOf
    input Mode mode;
    output String unit;
  algorithm
    if mode == Mode.flow_ then
      unit := "kg/s";
    else
      unit := "Pa";
    end if;
  end unitOf;
  model Sensor
    parameter Mode mode = Mode.flow_;
    Real m_flow(unit="kg/s"), p(unit="Pa");
    Real y(unit=unitOf(mode));
  equation
    if mode == Mode.flow_ then
      y = m_flow;
    else
      y = p;
    end if;
  end Sensor;
  model Sensors
    Sensor first; //~ first.y in kg/s //~ complete
    Sensor second(mode=Mode.pressure); //~ second.y in Pa
  end Sensors;
  model Power
    parameter Integer n = 2;
    parameter Integer pick = 1;
    Real x(unit="m"), pair[2](unit={"V", "A"});
    Real y = x^n;
    Real picked = pair[pick];
  end Power;
  model Powers
    parameter Integer more = 1;
    Power square; //~ square.y in m2 //~ square.picked in V
    Power cube(n=2 + more, pick=2); //~ cube.y in m3 //~ cube.picked in A
  end Powers;
  model Undecided "A condition that varies constrains all branches"
    Real x(unit="m"), t(unit="s"), y;
  equation
    if x > 0 then
      y = x;
    else
      y = t; //~ error unit-mismatch
    end if;
  end Undecided;
  model LeftOut "What the defaults leave out is checked by declared units alone"
    connector Signal = Real;
    parameter Boolean other = false;
    parameter Integer n = 1;
    Signal x(unit="m"), t(unit="s"); //~ complete
    Signal extra(unit="kg") = x if other; //~ warning unit-mismatch
    Real a(unit="m") = if other then t else x; //~ warning unit-mismatch
    Real b = if other then t else x;
    Real c(unit="m") = (if other then x else t)*(if not other then x/t else 1);
    Real area(unit="m2"), y;
  equation
    connect(extra, t); //~ warning unit-mismatch
    if other then
      y = t;
      der(x) = x; //~ warning unit-mismatch //~ says the default parameters leave this out
    elseif n == 2 then
      area = x^n;
    else
      y = x;
    end if;
  end LeftOut;
  function larger
    input Real a, b;
    output Real y = max(a, b);
  end larger;
  partial model Lagging
    parameter Boolean dynamic = false;
    parameter Real nominal(unit="kg/s") = 1, tau(unit="s") = 1;
    input Real flux(unit="kg/s");
    Real k;
  equation
    if dynamic then
      k = larger(flux/nominal, 0);
    else
      k = 1;
    end if;
  end Lagging;
  model LeftOutWithDefinitions "A variable's only definition gives its unit, in any other branch"
    extends Lagging;
    Real T(unit="K"), seen(unit="K"), p(unit="Pa"), ratio, either;
  equation
    ratio = flux/nominal;
    if dynamic then
      seen = (T - seen)*k/tau; //~ warning inferred-signature //~ says by the body of `larger`
      der(seen) = (T - seen)*k/tau;
      p = ratio*T; //~ warning unit-mismatch
      p = larger(p, T); //~ warning inferred-signature
      p = if flux < nominal then p else T; //~ warning unit-mismatch
      p = either;
    else
      either = T;
    end if;
  end LeftOutWithDefinitions;
  model Selectable
    parameter Boolean other = false;
    Real x(unit="m");
  equation
    if other then
      x = time; //~ error unit-mismatch
    end if;
  end Selectable;
  model Selecting
    Selectable selected(other=true);
  end Selecting;
  model Circular
    parameter Integer a = b, b = a;
    Real x(unit="m");
    Real y = x^a; //~ y free
  end Circular;
end Evaluation;
