package Records
  record Motor
    Real R(unit="Ohm") = 1;
    Real extra;
  end Motor;
  constant Motor standard(extra=2) "Its fields are numbers, which those of other instances are not";
  model Unset
    Motor motor; //~ incomplete
  end Unset;
  model Bindings
    Real r(unit="Ohm"), x(unit="m");
    Motor built = Motor(R=r, extra=x); //~ built.extra in m
    Motor copy = built; //~ copy.extra in m
    Motor modified(R=x); //~ error unit-mismatch
    Motor constructed = Motor(x, x); //~ error unit-mismatch
    Motor equated;
  equation
    equated = if x > 0 then built else copy; //~ equated.extra in m
  end Bindings;
  operator record Phasor
    replaceable Real re;
    replaceable Real im;
    encapsulated operator 'constructor'
      function fromReal
        import Records.Phasor;
        input Real re;
        input Real im = 0;
        output Phasor result(re=re, im=im);
      algorithm
      end fromReal;
    end 'constructor';
    encapsulated operator function '+'
      import Records.Phasor;
      input Phasor a, b;
      output Phasor c;
    algorithm
      c := Phasor(a.re + b.re, a.im + b.im);
    end '+';
    encapsulated operator '*'
      function multiply
        import Records.Phasor;
        input Phasor a, b;
        output Phasor c;
      algorithm
        c := Phasor(a.re*b.re - a.im*b.im, a.re*b.im + a.im*b.re);
      end multiply;
    end '*';
  end Phasor;
  operator record Voltage = Phasor(re(unit="V"), im(unit="V"));
  operator record Current = Phasor(redeclare Real re(unit="A"), redeclare Real im(unit="A"));
  model Impedance
    Voltage v;
    Current i;
    Real R(unit="Ohm"), X(unit="Ohm");
    Phasor power = v*i; //~ power.re in W //~ power.im in W
    Phasor scaled = 2*v; //~ scaled.im in V
    Phasor mixed = v + i; //~ error unit-mismatch
  equation
    v = Phasor(R, X)*i;
    v = R*i + v;
    i = R*v; //~ error unit-mismatch
  end Impedance;
end Records;
