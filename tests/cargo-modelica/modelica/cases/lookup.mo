package Lookup
  package Units
    type Length = Real(unit="m");
    type Time = Real(unit="s");
    constant Length step = 1;
  end Units;
  type Length = Real(unit="km");
  model Enclosing
    Length a; //~ a in km
    Units.Length b; //~ b in m
    .Lookup.Units.Time c; //~ c in s
    Real d = Units.step; //~ d in m
  end Enclosing;
  model Imports
    import Lookup.Units.Length;
    import U = Lookup.Units;
    import Lookup.Units.{Time, step};
    Length a; //~ a in m
    U.Time b; //~ b in s
    Time c; //~ c in s
    Real d = step; //~ d in m
  end Imports;
  model Wildcard
    import Lookup.Units.*;
    Length a; //~ a in m
  end Wildcard;
  model ImportsAreNotInherited
    extends Imports;
    Length e; //~ e in km //~ a in m
  end ImportsAreNotInherited;
  encapsulated model Sealed
    import Lookup.Units;
    Units.Length a; //~ a in m
    Length b; //~ warning unresolved-name //~ incomplete
  end Sealed;
  package Derived
    extends Units;
    model Inside
      Length a; //~ a in m
    end Inside;
  end Derived;
  model Hidden
    Real time(unit="m"), i(unit="kg"), v[2](each unit="m");
    Real copy = time; //~ copy in m
    Units.Length Length;
    Real 'a b'(unit="s");
    Real quoted = 'a b'; //~ quoted in s
  equation
    for i in 1:2 loop
      v[i] = i*Length;
    end for;
  end Hidden;
  model Misspelt
    Real speed(unit="m/s");
    Real a(unit="m") = sped; //~ warning unresolved-name //~ says did you mean `speed`
    Units.Lenght b; //~ warning unresolved-name
    Real c(unit="s") = b;
  end Misspelt;
  model World
    parameter Real g(unit="m/s2") = 9.81;
    Real shared;
  end World;
  model Stone
    outer World world;
    Real weight(unit="N") = world.g; //~ error unit-mismatch
  end Stone;
  model Writer
    outer World world;
    Real x(unit="m");
  equation
    world.shared = x;
  end Writer;
  model Scene
    inner World world;
    Writer writer;
    Real seen = world.shared; //~ seen in m
  end Scene;
  model Reader
    outer Units.Length level;
  end Reader;
  model Levels
    inner Units.Time level;
    Reader reader; //~ error unit-mismatch
  end Levels;
end Lookup;
