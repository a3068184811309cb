model Cruise "A proportional cruise control"
  parameter Real wanted(unit="km/h") = 100;
  parameter Real gain(unit="N.h/km") = 500;
  input Real measured(unit="km/h", start=72);
  output Real force(unit="N");
equation
  force = max(0, min(4000, gain*(wanted - measured)));
end Cruise;
