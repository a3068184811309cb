package Operators "The rules of Olsson 2025, Appendix A"
  partial model Given
    Real x(unit="m"), y(unit="m"), t(unit="s"), one(unit="1"), phi(unit="rad");
    Integer n;
  end Given;
  model Results
    extends Given;
    Real added = x + y - 2; //~ added in m
    Real dotted = x .+ y .- x; //~ dotted in m
    Real least = min(x, y) + max(x, 0); //~ least in m
    Real rest = rem(x, y) + mod(x, 2); //~ rest in m
    Real blended = homotopy(simplified=y, actual=x); //~ blended in m
    Real product = x*y; //~ product in m2
    Real quotient = x ./ t; //~ quotient in m/s
    Real sine = sin(phi) + cos(phi) + tan(phi); //~ sine in 1
    Real angle = asin(one) + acos(one) + atan(one); //~ angle in rad
    Real bearing = atan2(x, y); //~ bearing in rad
    Real rate = der(der(x)); //~ rate in m/s2
    Real pure1 = exp(one) + log(one) + log10(one) + sinh(one) + cosh(one) + tanh(one); //~ pure1 in 1
    Real kept = -abs(noEvent(pre(x))); //~ kept in m
    Real late = delay(x, t, 2*t); //~ late in m
    Real smoothed = smooth(1, x); //~ smoothed in m
    Real root = sqrt(x*y); //~ root in m
    Real cubeRoot = nthRoot(x*y*x, 3); //~ cubeRoot in m
    Real now = time; //~ now in s
    Real times = div(x, y); //~ times in 1
    Real rounded = floor(one) + ceil(one); //~ rounded in 1
    Real kinked = semiLinear(t, x, y); //~ kinked in m.s
    Real cubed = x^3; //~ cubed in m3
    Real inverse = x^(-2); //~ inverse in m-2
    Real half = (x*y)^0.5; //~ half in m
    Real third = (x*y*x)^(2/3); //~ third in m2
    Real ratio = t*x^1.7/y^1.7 + t/x^one*y^one; //~ ratio in s
    Real anyPower = x^n; //~ anyPower free
    Real chosen = if x > y then x else 0; //~ chosen in m
    Real signed = sign(t)*x; //~ signed in m
    Real counted = n*x; //~ counted in m
  end Results;
  model Arguments "What a rule demands of an argument is inferred for it"
    extends Given;
    Real a, b, c, d, e, f, g;
    Boolean tick = sample(d, e); //~ d in s //~ e in s
  equation
    one = sin(a); //~ a in rad
    one = exp(b); //~ b in 1
    phi = atan2(x, c); //~ c in m
    when f > t then //~ f in s
      reinit(x, g); //~ g in m
    end when;
  end Arguments;
  model Faults
    extends Given;
    Real a = x + t; //~ error unit-mismatch
    Real b = max(x, t); //~ error unit-mismatch
    Real c = mod(x, t); //~ error unit-mismatch
    Real d = homotopy(x, t); //~ error unit-mismatch
    Real e = cos(x); //~ error unit-mismatch //~ says `cos` needs
    Real f = acos(x); //~ error unit-mismatch
    Real g = log(t); //~ error unit-mismatch
    Real h = floor(x); //~ error unit-mismatch
    Integer i = integer(t); //~ error unit-mismatch
    Real j = div(x, t); //~ error unit-mismatch
    Real k = atan2(x, t); //~ error unit-mismatch
    Real l = semiLinear(one, x, t); //~ error unit-mismatch
    Real m = x^1.7; //~ error unit-mismatch
    Real mixed = x^1.7/t^1.7; //~ error unit-mismatch //~ says the product of the bases is in `m/s`
    Real o = one^t; //~ error unit-mismatch
    Real p = if one > 0 then x else t; //~ error unit-mismatch
    Real q = delay(x, y); //~ error unit-mismatch
    Boolean r = x >= t; //~ error unit-mismatch
    Boolean s = sample(0, x); //~ error unit-mismatch
    Real v(unit="m/s") = x; //~ error unit-mismatch //~ says a `der` may be missing
  equation
    assert(x < t, "never"); //~ error unit-mismatch
    when time > x then //~ error unit-mismatch
      reinit(x, t); //~ error unit-mismatch
    elsewhen initial() then
      reinit(y, der(x)); //~ error unit-mismatch
    end when;
  initial equation
    der(x) = y; //~ error unit-mismatch
  algorithm
    while x > t loop //~ error unit-mismatch
      y := t; //~ error unit-mismatch
    end while;
  end Faults;
end Operators;
