model Car
  parameter Real rho(unit="kg/m3") = 1.2, area(unit="m2") = 0.66;
  output Real drag(unit="N");
  parameter Real v(unit="m/s", displayUnit="km/h") = 25;
  Real power, pressure;
equation
  pressure = 0.5*rho*v^2;
  drag = 0.5*rho*area*v^2;
  power = drag*v;
end Car;
