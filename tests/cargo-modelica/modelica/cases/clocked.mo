model Clocked
  parameter Real period; //~ period in s
  Real x(unit="m");
  Clock tick = Clock(period);
  Real sampled = sample(x, tick); //~ sampled in m
  Real slow = backSample(shiftSample(superSample(subSample(sampled, 4), 2), 1, 2), 1, 2); //~ slow in m
  Real held = hold(noClock(sampled)); //~ held in m
  Real speed; //~ speed in m/s
  Clock wrong = Clock(x); //~ error unit-mismatch
  Clock counted = Clock(1, 10);
equation
  when tick then
    speed = (sampled - previous(sampled))/interval();
  end when;
  der(x) = hold(sampled); //~ error unit-mismatch
end Clocked;
