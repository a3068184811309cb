model Controller "Runs the pump faster as the coolant warms up"
  parameter Real limit(unit="degC") = 85 "Where the pump starts";
  parameter Real gain(unit="rad/(s.K)") = 30;
  input Real coolant(unit="K");
  output Real speed(unit="rad/s");
equation
  speed = gain*(coolant - limit);
end Controller;
