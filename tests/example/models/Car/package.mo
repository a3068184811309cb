package Car "A car on a level road"
  type Length = Real(unit="m");
  type Mass = Real(unit="kg");
  type Velocity = Real(unit="m/s");
  type Force = Real(unit="N");
end Car;
