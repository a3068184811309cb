package Constants
  function arc
    input Real u;
    output Real y(unit="rad");
  algorithm
    y := asin(u);
  end arc;
  function chord
    input Integer corners;
    output Real length;
  algorithm
    length := 2*sin(halfTurn/corners);
  end chord;
  function exp "It only passes the call on, so it is the built-in"
    input Real u;
    output Real y;
  algorithm
    y := .exp(u);
  end exp;
  constant Real halfTurn = 2*arc(1.0);
  constant Real side = chord(6);
  constant Real gravity(unit="m/s2") = 9.81;
  constant Real twice = 2*gravity;
  model ThroughFunctions "A package constant is a number, however it is computed"
    parameter Real r(unit="m") = 1, bore(unit="mm") = 20;
    Real good(unit="m2") = halfTurn*r^2;
    Real area(unit="m2") = halfTurn*r; //~ error unit-mismatch
    Real hole(unit="m2") = halfTurn*bore^2/4; //~ error scale-mismatch
    Real edge(unit="m2") = side*r; //~ error unit-mismatch
    Real grown = exp(r); //~ error unit-mismatch
  end ThroughFunctions;
  model HoldsQuantity
    Real m(unit="kg");
    Real weight(unit="N") = m*twice;
    Real work(unit="J") = m*twice; //~ error unit-mismatch
  end HoldsQuantity;
  model Alone "One number serves many quantities"
    constant Real tiny = 1e-6; //~ complete
    constant Real spread = chord(5);
    Real x(unit="m"), t(unit="s");
    Real a(unit="m") = max(x, tiny);
    Real b(unit="s") = max(t, 2*tiny);
    parameter Real rated(unit="A") = 40*spread;
    parameter Real supply(unit="V") = 230;
    parameter Real branch(unit="V") = supply/spread;
  end Alone;
  model InProducts "In a product with a quantity it is an unknown"
    constant Real g = 9.81; //~ g in m/s2
    constant Real half = 0.5;
    Real m(unit="kg"), h(unit="m"), v(unit="m/s");
    Real weight(unit="N") = m*g;
    Real fall(unit="m/s") = sqrt(2*g)*sqrt(h);
    Real work(unit="J") = m*g; //~ error unit-mismatch
    Real slip(unit="J") = half*m*v; //~ warning unit-mismatch //~ says would have to be in
    Real energy(unit="J") = half*m*v^2;
  end InProducts;
  model Converted
    parameter Real turn[2](each unit="deg") = {20, 60}*halfTurn/180; //~ warning scale-mismatch //~ says converted from `deg` to `rad`
    parameter Real speed(unit="km/h") = 50/3.6; //~ warning scale-mismatch
    parameter Real pause(unit="min") = 2*60;
    parameter Real right(unit="rad") = 60*halfTurn/180;
    Real height = sin(turn[1]); //~ error scale-mismatch //~ says do not convert it here
  end Converted;
end Constants;
