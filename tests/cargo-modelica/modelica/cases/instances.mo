package Instances
  type Length = Real(final quantity="Length", unit="m");
  type Short = Length(unit="mm");
  type Position = Length[3];
  model Base
    parameter Real k = 1;
    Real u, y;
  equation
    y = k*u;
  end Base;
  model Merged "The outermost modifier wins, and the others stay"
    extends Base(u(unit="V"), k.unit="A");
    Short a; //~ a in mm
    Short b(unit="km"); //~ b in km
    Position p; //~ p in m //~ y in W
  end Merged;
  model Shorter = Merged(k(unit="S"));
  model Holder
    Merged plain; //~ plain.y in W
    Shorter other; //~ other.y in A
    Merged third(final k(unit="1")); //~ third.y in V
  end Holder;
  model Left
    extends Base(u(unit="m"));
  end Left;
  model Right
    extends Base(u(unit="m"));
  end Right;
  model Diamond
    extends Left;
    extends Right;
    Real copy = u; //~ copy in m
  end Diamond;
  model Bound
    parameter Real x(unit="m") = 1;
    parameter Real y = x;
  end Bound;
  model Rebound "A binding that is replaced says nothing"
    parameter Real t(unit="s") = 1;
    Bound replaced(y=t); //~ replaced.y in s
    Bound removed(y=break); //~ removed.y free
    Bound kept; //~ kept.y in m
    Bound wrong(x=t); //~ error unit-mismatch
    Bound stray(z=t); //~ warning unresolved-name
  end Rebound;
  connector Signal = Real;
  model Wired
    Signal source(unit="V"), through, spare(unit="A");
  equation
    connect(source, through);
  end Wired;
  model Rewired
    extends Wired(break connect(source, through));
  equation
    connect(spare, through); //~ through in A
  end Rewired;
  model Replaced
    extends Wired(break source);
    Signal source(unit="K"); //~ through free
  end Replaced;
  model Optional
    parameter Boolean heated = false;
    Signal signal;
    Signal heat(unit="W") if heated;
    Signal fixedAt(unit="K") if not heated;
  equation
    connect(signal, heat);
    connect(signal, fixedAt);
  end Optional;
  model Options
    Optional cold; //~ cold.signal in K
    Optional hot(heated=true); //~ hot.signal in W
  end Options;
  class Table
    extends ExternalObject;
    function constructor
      input Real step(unit="s");
      output Table table;
    external "C";
    end constructor;
    function destructor
      input Table table;
    external "C";
    end destructor;
  end Table;
  model External
    parameter Real t(unit="s"), x(unit="m");
    Table right = Table(t);
    Table wrong = Table(x); //~ error unit-mismatch
  end External;
end Instances;
