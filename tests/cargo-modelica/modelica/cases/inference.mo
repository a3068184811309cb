package Inference "The worked examples of Olsson 2025"
  model Ohmic
    Real high(unit="V"), low(unit="V"), R(unit="Ohm"); //~ complete
    Real drop, current; //~ drop in V //~ current in A
  equation
    drop = current*R;
    drop = high - low;
  end Ohmic;
  model Oscillator "Only elimination finds the damping and the frequency"
    parameter Real frequency, damping; //~ damping in 1 //~ frequency in s-1
    Real target, position, speed; //~ position free //~ incomplete
  equation
    speed = der(position);
    der(speed) = frequency*(frequency*(target - position) - 2*damping*speed);
  end Oscillator;
  model Downwards
    parameter Real bias, amplitude, f; //~ bias in N.m //~ amplitude in N.m
    Real signal, torque(unit="N.m");
  equation
    signal = bias + amplitude*sin(6.28*f*time); //~ f in s-1
    torque = signal;
  end Downwards;
  model Cancelling
    Real x, lag, ratio, re, im, size(unit="V");
  equation
    lag*der(x) = x; //~ lag in s //~ x free
    0 = ratio*x + x; //~ ratio in 1
    size = sqrt(re*re + im*im); //~ re in V //~ im in V
  end Cancelling;
  model Squared
    Real w(unit="rad/s"), square = w*w; //~ square in rad2/s2
  end Squared;
  model CommonDivisor
    Real a, b, area(unit="m2"), span(unit="s");
  equation
    der(area) = a^4*b^6; //~ a in m(1/2)
    span*area = a^4*b^(-6); //~ b in s-(1/6)
  end CommonDivisor;
  model HiddenResistance "A literal that stands for ohms misleads the inference"
    parameter Real w, D; //~ D in S //~ w in s-1
    parameter Real L(unit="H") = 250/(2*D*w);
    parameter Real C(unit="F") = 0.004*D/w;
  end HiddenResistance;
  model OnlyByElimination
    Real a, b, x(unit="m"), t(unit="s");
  equation
    a*b = x;
    a*b = t; //~ error unit-mismatch //~ inconsistent
  end OnlyByElimination;
  model Reused
    Real x(unit="m"), t(unit="s"), scratch;
  algorithm
    scratch := x;
    scratch := t; //~ error unit-mismatch //~ says `scratch` gets `m` here
  end Reused;
end Inference;
