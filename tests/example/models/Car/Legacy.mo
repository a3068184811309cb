within Car;
model Legacy "An old estimate of the air's drag, with a fault"
  parameter Real rho(unit="kg/m3") = 1.2;
  parameter Real area(unit="m2") = 0.66;
  input Velocity v;
  output Force drag;
equation
  drag = 0.5*rho*area*v;
end Legacy;
