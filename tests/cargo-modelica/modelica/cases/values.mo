package Case
  import Modelica.Units.SI;
  import Modelica.Units.NonSI;
  import Modelica.Blocks.Interfaces.{RealInput, RealOutput};

  record Panel
    parameter SI.Temperature rated[:] = {293.15};
    parameter SI.Angle slope = 0;
    parameter SI.Length d = 0.004 "Thickness";
  end Panel;

  record Steep = Panel(slope = 90); //~ warning implausible-value //~ says for 90 deg write 1.5707963267949

  function enthalpy
    input SI.Temperature T;
    output SI.SpecificEnthalpy h = 0;
  end enthalpy;

  function gap
    input SI.Temperature a, b;
    output SI.TemperatureDifference dT = a - b;
  end gap;

  model Temperatures
    parameter SI.Temperature comfort = 21; //~ warning implausible-value //~ says for 21 degC write 294.15
    parameter SI.Temperature frost = -15; //~ warning implausible-value //~ says below absolute zero
    parameter SI.Temperature perRoom[2] = 19*ones(2); //~ warning implausible-value
    parameter SI.Temperature twice = 566.3; //~ warning implausible-value //~ says write 293.15
    parameter NonSI.Temperature_degC shown = 293.15; //~ warning implausible-value
    parameter SI.Temperature deltaT = 6; //~ warning implausible-value //~ says "triage":"declaration"
    Panel panel(rated = {60, 50, 18}); //~ warning implausible-value //~ says {333.15, 323.15, 291.15}
    Panel iced(rated = {0, 50}); //~ warning implausible-value
    SI.Temperature wall(start = 25); //~ warning implausible-value
    SI.SpecificEnthalpy h = enthalpy(40); //~ warning implausible-value
    Boolean warm = 30 < wall; //~ warning implausible-value //~ says is compared with
    parameter Real setPoint = 22; //~ warning implausible-value //~ says no unit of its own
    parameter SI.Temperature copy = setPoint;
    parameter SI.TemperatureDifference spread = 8, either = gap(30, 20);
    parameter SI.Temperature outside = 273.15 + 5, unset = 0, converted = 123.15, none = -1e40;
    parameter SI.Temperature accepted = 20 annotation(__UnitCheck(check = false));
  equation
    wall = if warm then 18 else 300; //~ warning implausible-value
  end Temperatures;

  model Cryostat
    type Cold = SI.Temperature(start = 4.2, nominal = 10, max = 100);
    parameter Cold bath = 4.2;
    parameter SI.Temperature shield = 40;
  end Cryostat;

  model Angles
    parameter Real upright = 1;
    Panel a(slope = upright*90); //~ warning implausible-value
    Panel b(slope = Modelica.Constants.pi/2);
    parameter SI.Angle travel = 100;
    SI.Angle heading = 0.3;
    Real away = abs(heading - 180); //~ warning implausible-value
    Real lift = sin(30); //~ warning implausible-value
  end Angles;

  model Sizes
    type GridPower = Real(unit = "W", nominal = 1e8, displayUnit = "MW");
    parameter GridPower demand = 0.07; //~ warning implausible-value //~ says for 0.07 MW write 70000
    parameter SI.SpecificHeatCapacity c = 0.3; //~ warning implausible-value
    parameter SI.AbsolutePressure p = 2; //~ warning implausible-value //~ says for 2 bar write 200000
    parameter SI.Pressure dp = 2;
    parameter Panel panes[1] = {Panel(d = 10)}; //~ warning implausible-value
    parameter Real share(min = 0, max = 1) = 30; //~ warning implausible-value //~ says above its `max` of 1
  end Sizes;

  block Constant
    parameter Real k;
    RealOutput y = k;
  end Constant;

  block Step
    parameter Real height = 1, offset = 0;
    RealOutput y = offset + (if time > 1 then height else 0);
  end Step;

  block Table
    parameter Real table[:, :];
    RealOutput y[2];
  end Table;

  block Threshold
    parameter Real uHigh;
    RealInput u;
    Boolean y = u > uHigh;
  end Threshold;

  block Feedback
    RealInput u1, u2;
    RealOutput y = u1 - u2;
  end Feedback;

  model ThroughBlocks
    Constant wanted(k = 21); //~ warning implausible-value
    Constant dT(k = 21);
    Step step(offset = 5, //~ warning implausible-value
      height = 20);
    Table table(table = [0, 20, 273.15 + 20;
      60, 30, 22]); //~ warning implausible-value
    Threshold hot(uHigh = 8); //~ warning implausible-value
    Threshold apart(uHigh = 20) "Whether the temperatures are apart";
    Constant TSet(k = 18); //~ warning implausible-value
    Feedback error;
    RealOutput first(unit = "K"), rise(unit = "K"), T[2](each unit = "K", each displayUnit = "degC");
    RealInput measured(unit = "K", displayUnit = "degC");
    RealOutput stepped(unit = "K", displayUnit = "degC");
  equation
    connect(wanted.y, first);
    connect(dT.y, rise);
    connect(step.y, stepped);
    connect(table.y[2], T[1]);
    connect(measured, hot.u);
    connect(TSet.y, error.u1);
    connect(measured, error.u2);
    connect(error.y, apart.u);
  end ThroughBlocks;
end Case;
