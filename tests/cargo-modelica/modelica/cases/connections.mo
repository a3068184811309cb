package Connections_
  connector Port
    Real p(unit="Pa");
    flow Real m_flow(unit="kg/s");
    stream Real h(unit="J/kg");
  end Port;
  connector Volumetric
    Real p(unit="Pa");
    flow Real m_flow(unit="m3/s");
    stream Real h(unit="J/kg");
  end Volumetric;
  connector Signal = Real;
  model Streams
    Port a, b, many[2];
    Volumetric c;
    Real power = a.m_flow*actualStream(a.h); //~ power in W
    Real T(unit="K") = inStream(b.h); //~ error unit-mismatch
  equation
    connect(a, b);
    for i in 1:2 loop
      connect(a, many[i]);
    end for;
    connect(b, c); //~ error unit-mismatch //~ says m_flow
  end Streams;
  model Sets
    Signal source(unit="m"), first, second, sink(unit="mm");
    Signal kelvin(unit="K"), celsius(unit="degC"), cycles(unit="Hz"), radians(unit="rad/s");
  equation
    connect(first, second);
    connect(source, first); //~ second in m
    connect(second, sink); //~ error scale-mismatch //~ says from `second` to `sink`, multiply by 1000
    connect(kelvin, celsius); //~ error offset-mismatch //~ says from `kelvin` to `celsius`, subtract 273.15
    connect(cycles, radians); //~ warning radian-mismatch
  end Sets;
  model Quantities
    Signal torque(quantity="Torque", unit="N.m"), wire, energy(quantity="Energy", unit="J");
  equation
    connect(torque, wire);
    connect(wire, energy); //~ warning quantity-mismatch
  end Quantities;
  expandable connector Bus
    Real declared(unit="K");
  end Bus;
  model Sender
    Bus bus;
    Signal speed(unit="m/s");
  equation
    connect(speed, bus.speed);
  end Sender;
  model Receiver
    Bus bus;
    Signal seen, temperature;
  equation
    connect(bus.speed, seen);
    connect(bus.declared, temperature); //~ temperature in K
  end Receiver;
  model Network
    Sender sender;
    Receiver receiver;
  equation
    connect(sender.bus, receiver.bus); //~ receiver.seen in m/s
  end Network;
  model Crossed
    Sender sender;
    Receiver receiver(seen(unit="rad/s"));
  equation
    connect(sender.bus, receiver.bus); //~ error unit-mismatch
  end Crossed;
end Connections_;
