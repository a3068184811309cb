package Redeclarations
  partial package Medium
    constant Integer n = 1;
    replaceable record State
    end State;
    replaceable partial model Properties
      Real p(unit="Pa"), d(unit="kg/m3");
      State state;
    end Properties;
    replaceable partial function density
      input State state;
      output Real d(unit="kg/m3");
    end density;
    replaceable type Extra = Real;
  end Medium;
  package Gas
    extends Medium(redeclare type Extra = Real(unit="mol"));
    constant Real R(unit="J/(kg.K)") = 287;
    redeclare record extends State
      Real p(unit="Pa"), T(unit="K");
    end State;
    redeclare model extends Properties
    equation
      state.p = p;
      d = density(state);
    end Properties;
    redeclare function extends density
    algorithm
      d := state.p/(R*state.T);
    end density;
  end Gas;
  package Slipped
    extends Medium;
    redeclare record extends State
      Real T(unit="K");
    end State;
    redeclare function extends density
    algorithm
      d := state.T; //~ error unit-mismatch
    end density;
  end Slipped;
  model Volume
    replaceable package Fluid = Medium;
    Fluid.Properties properties;
    Fluid.Extra extra;
    Real V(unit="m3");
    Real mass = V*Fluid.density(properties.state);
  end Volume;
  model Humid "The medium is to be redeclared to one that has more"
    replaceable package Fluid = Medium;
    Real a = Fluid.R; //~ note unsupported //~ incomplete
    Real b = Fluid.densty(); //~ warning unresolved-name
  end Humid;
  model Plant
    replaceable package Fluid = Gas constrainedby Medium;
    Volume tank(redeclare package Fluid = Fluid); //~ tank.mass in kg //~ tank.extra in mol
    Real T = tank.properties.state.T; //~ T in K //~ complete
  end Plant;
  partial block Source
    output Real y;
  end Source;
  block Volts
    extends Source(y(unit="V"));
  end Volts;
  block Amps
    extends Source(y(unit="A"));
  end Amps;
  model Socket
    replaceable Volts source;
    Real v(unit="V") = source.y;
  end Socket;
  model Swapped
    Socket socket(redeclare Amps source); //~ error unit-mismatch //~ says the fault shows here
  end Swapped;
  model Constrained "The modifiers of a constraining clause outlive a redeclaration"
    block Plain
      extends Source;
    end Plain;
    replaceable Plain source constrainedby Source(y(unit="K"));
  end Constrained;
  model Reconstrained
    block Other
      extends Source;
    end Other;
    Constrained holder(redeclare Other source); //~ holder.source.y in K
  end Reconstrained;
  model InBody
    extends Constrained;
    redeclare Source source(y(unit="Pa")); //~ source.y in Pa
  end InBody;
  model Typed
    replaceable type Signal = Real;
    Signal x;
    Real rate = der(x);
  end Typed;
  model Retyped
    Typed lengths(redeclare type Signal = Real(unit="m")); //~ lengths.rate in m/s
    Typed charges(redeclare type Signal = Real(unit="C")); //~ charges.rate in A
  end Retyped;
end Redeclarations;
