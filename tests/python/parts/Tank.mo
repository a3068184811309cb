model Tank "A compressor fills a tank. Each of its units is one that an export can spoil"
  parameter Real n(unit="rev/min") = 1500 "Speed of the compressor";
  parameter Real rise(unit="Pa.min/(rev.s)") = 2;
  parameter Real tau(unit="s", quantity="Time") = 20;
  output Real p(unit="Pa", displayUnit="bar", quantity="Pressure", start=1e5, fixed=true);
  output Real T(unit="degC", start=20, fixed=true);
  parameter Real T_end(unit="degC") = 60;
equation
  der(p) = rise*n;
  der(T) = (T_end - T)/tau;
end Tank;
