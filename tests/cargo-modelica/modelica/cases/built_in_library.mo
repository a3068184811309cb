package WithoutTheLibrary
  model Current
    import Modelica.Units.SI;
    SI.Mass m;
    SI.Force weight = m*Modelica.Constants.g_n; //~ weight in N
    Modelica.Units.NonSI.Pressure_bar p; //~ p in bar //~ complete
    Modelica.Blocks.Interfaces.RealOutput y = weight; //~ y in N
  end Current;
  model Older
    Modelica.SIunits.Length r;
    Modelica.SIunits.Conversions.NonSIunits.Temperature_degC T; //~ T in degC
    Modelica.SIunits.Area a = 2*Modelica.Constants.pi*r; //~ error unit-mismatch
  end Older;
  model NeedsMore "One warning stands for all that is missing"
    Modelica.Electrical.Analog.Basic.Resistor resistor; //~ warning unresolved-name //~ says --lib
    Modelica.Mechanics.Rotational.Components.Inertia inertia; //~ incomplete
    Real x(unit="m") = resistor.v;
  end NeedsMore;
end WithoutTheLibrary;
