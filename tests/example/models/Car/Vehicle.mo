within Car;
model Vehicle "A mass that is pushed against the air"
  parameter Mass m = 1400;
  parameter Real rho(unit="kg/m3") = 1.2 "Density of air";
  parameter Real area(unit="m2") = 0.66 "Frontal area times drag coefficient";
  input Force drive;
  output Velocity v(start=0, fixed=true);
  Length x(start=0, fixed=true);
  Real drag "Its unit is inferred";
equation
  drag = 0.5*rho*area*v^2;
  m*der(v) = drive - drag;
  der(x) = v;
end Vehicle;
