model Gauge
  input Real v(unit="m/s");
  input Real a(unit="m/s2");
  output Real force(unit="kN");
  output Real T(unit="K");
end Gauge;
