package Case
  import Modelica.Units.SI;
  import Modelica.Units.NonSI;
  import Modelica.Blocks.Interfaces.{RealInput, RealOutput};

  model Mixed
    parameter SI.ThermalConductance G = 2;
    input NonSI.Temperature_degC outside, inlet;
    input SI.Temperature wall;
    input Real drop(unit = "K"), plain(unit = "K");
    input SI.TemperatureDifference rise;
    SI.Power loss = G*(wall - outside); //~ error offset-mismatch
    Boolean warm = wall > outside; //~ error offset-mismatch
    SI.TemperatureDifference gap = wall - outside; //~ error offset-mismatch
    SI.Power other = G*(plain - outside); //~ error offset-mismatch
    NonSI.Temperature_degC shown = wall + rise + 273.15; //~ error offset-mismatch //~ says wrong sign
    SI.Power right = G*(wall - 273.15 - outside) + G*(wall - (outside - Modelica.Constants.T_zero));
    NonSI.Temperature_degC outlet = inlet - drop;
    SI.Temperature lowered = wall - rise, level = wall + (inlet - outside);
  end Mixed;

  model Needless
    input SI.Temperature air;
    input NonSI.Temperature_degC water;
    input SI.TemperatureDifference rise;
    parameter SI.SpecificHeatCapacity cp = 1000;
    SI.Temperature skin = (air + 273.15) + rise; //~ warning offset-mismatch
    SI.Temperature stays = air - 273.15; //~ warning offset-mismatch //~ says both sides are in `K`
    SI.SpecificEnthalpy h1 = cp*(air + 273.15); //~ warning offset-mismatch
    SI.SpecificEnthalpy h2 = cp*(water - 273.15); //~ warning offset-mismatch
    SI.SpecificEnthalpy h3 = cp*(air - 273.15) + cp*water;
    SI.Temperature above = 273.15 + rise;
  end Needless;

  model Mistyped
    parameter SI.Temperature river = 275.15 + 9; //~ warning imprecise-factor //~ says "triage":"bug"
    parameter SI.Temperature rough = 20 + 273; //~ warning imprecise-factor //~ says "triage":"idiom"
    parameter SI.Temperature warmer = 283.15 + 5;
    parameter SI.Length way = 273 + 20;
  end Mistyped;

  model Laws
    input NonSI.Temperature_degC T, Tc;
    parameter SI.Area A = 1;
    parameter SI.SpecificHeatCapacity R = 287, cp = 1000;
    input SI.Density d;
    SI.Power P = Modelica.Constants.sigma*A*(T^4 - Tc^4); //~ warning offset-mismatch //~ says radiation
    SI.Pressure p = d*R*T; //~ warning offset-mismatch //~ says gas law
    Real carnot = 1 - Tc/T; //~ warning offset-mismatch //~ says ratio
    SI.Pressure fine = d*R*(T + 273.15);
    SI.SpecificEnthalpy h = cp*T;
  end Laws;

  block Add
    parameter Real k1 = 1, k2 = 1;
    RealInput u1, u2;
    RealOutput y;
  equation
    y = k1*u1 + k2*u2;
  end Add;

  block Constant
    parameter Real k;
    RealOutput y;
  equation
    y = k;
  end Constant;

  model Sums
    RealInput f(unit = "N"), v(unit = "m/s"), T(unit = "K");
    RealOutput shown(unit = "degC"), right(unit = "degC");
    Add unlike; //~ warning unit-mismatch //~ says adds `u1` in `N` and `u2` in `m/s`
    Add weighted(k2 = 20);
    Add wrongSign; //~ warning offset-mismatch //~ says wrong sign
    Add rightSign(k2 = -1);
    Constant zero(k = 273.15);
  equation
    connect(f, unlike.u1);
    connect(v, unlike.u2);
    connect(f, weighted.u1);
    connect(v, weighted.u2);
    connect(T, wrongSign.u1);
    connect(zero.y, wrongSign.u2);
    connect(wrongSign.y, shown);
    connect(T, rightSign.u1);
    connect(zero.y, rightSign.u2);
    connect(rightSign.y, right);
  end Sums;
end Case;
