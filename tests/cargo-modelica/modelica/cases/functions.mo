package Functions
  function travel
    input Real v(unit="m/s");
    input Real t(unit="s") = 1;
    input Real start(unit="m") = v*t;
    output Real x(unit="m");
    output Real mean(unit="m/s");
  algorithm
    x := start + v*t;
    mean := x/t;
  end travel;
  function badDefault
    input Real v(unit="m/s");
    input Real start(unit="m") = v; //~ error unit-mismatch
    output Real x(unit="m") = start;
  algorithm
  end badDefault;
  model Calls
    Real v(unit="m/s"), t(unit="s"), a, b, c, d, speeds[2](each unit="m/s");
    Real named = travel(t=t, v=v); //~ named in m
    Real each_[2] = travel(speeds); //~ each_ in m
    Real literal = travel(3, 4);
    Real swapped = travel(t, v); //~ error unit-mismatch //~ says the input `v` of `travel`
    Real misnamed = travel(v, start=t); //~ error unit-mismatch
    Real unknown = travel(v, begin=t); //~ warning unresolved-name
  equation
    (a, b) = travel(c); //~ a in m //~ b in m/s //~ c in m/s
    (, d) = travel(v); //~ d in m/s
    (a, t) = travel(v); //~ error unit-mismatch
  end Calls;
  function loss
    input Real m_flow(unit="kg/s"), nominal(unit="kg/s"), n;
    output Real ratio(unit="1");
  algorithm
    ratio := m_flow^n*nominal^(-n); //~ warning unit-mismatch //~ warning unit-mismatch //~ incomplete
  end loss;
  function fixedLoss
    input Real m_flow(unit="kg/s");
    output Real ratio = m_flow^1.8; //~ error unit-mismatch
  algorithm
  end fixedLoss;
  partial function Integrand
    input Real u;
    output Real y;
  end Integrand;
  function integrate
    input Integrand f;
    output Real y;
  algorithm
    y := f(1);
  end integrate;
  function applyMissing
    input Absent f; //~ warning unresolved-name
    output Real y = f(1);
  algorithm
  end applyMissing;
  model Partial
    Real x(unit="m");
    Real y = integrate(function travel(t=x)); //~ error unit-mismatch
  end Partial;
  function height
    input Real x(unit="m");
    input Real k(unit="1");
    output Real h(unit="m");
  algorithm
    h := k*x;
    annotation(derivative(zeroDerivative=k)=climb);
  end height;
  function climb
    input Real x(unit="m"), k(unit="1"), dx(unit="m/s");
    output Real dh(unit="m/s") = k*dx;
  algorithm
  end climb;
  function area
    input Real x(unit="m"), k(unit="1");
    output Real a(unit="m2") = k*x*x;
  algorithm
    annotation(derivative(zeroDerivative=k)=climb); //~ error unit-mismatch
  end area;
  function slope = der(area, x);
  model Slope
    Real x(unit="m");
    Real s = slope(x, 1); //~ s in m
  end Slope;
  record State
    Real T(unit="K");
  end State;
  function temperature "The rate of a record comes in a record of the same class"
    input State state;
    output Real T(unit="K") = state.T;
  algorithm
    annotation(derivative=warming);
  end temperature;
  function warming
    input State state, rate;
    output Real dT(unit="K/s");
  external "C";
  end warming;
end Functions;
