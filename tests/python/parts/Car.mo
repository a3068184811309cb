model Car "A mass that is pushed against the air"
  parameter Real m(unit="kg") = 1400;
  parameter Real k(unit="kg/m") = 0.4 "Drag over the square of speed";
  input Real drive(unit="N", start=0);
  output Real v(unit="m/s", start=20, fixed=true);
equation
  m*der(v) = drive - k*v^2;
end Car;
