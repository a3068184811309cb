package Case
  import Modelica.Units.SI;

  model Declarations
    parameter SI.Volume footprint = 40 "Area of the shed"; //~ warning hint-mismatch //~ says speaks of an area
    parameter Real limit(unit = "mol/m3") = 900 "Alarm level in ppm"; //~ warning hint-mismatch
    parameter SI.Velocity v_kmh = 3; //~ warning hint-mismatch //~ says its name says `km/h`
    input Real tank(quantity = "ThermodynamicTemperature", displayUnit = "C"); //~ warning quantity-mismatch
    parameter SI.Volume content = 90 "Volume of the shed";
    parameter SI.Angle tilt = 0.2 "Tilt (deg)";
    parameter SI.Time T1 = 2 "Length of a pulse";
    parameter SI.Length in_m = 2 "Length in m of the inlet";
    parameter SI.Pressure p_a = 1e5 "Pressure at port a (1 bar)";
  end Declarations;

  block Fit
    Modelica.Blocks.Interfaces.RealInput u "Outside temperature [degC]";
    parameter Real rising = 1 "Largest slope [1/s]";
  end Fit;

  model Uses
    parameter Real phase = 30 "Phase shift (deg)";
    parameter Real other = 30 "Phase shift (deg)";
    Real x = cos(phase); //~ warning hint-mismatch //~ says takes radians
    Real y = cos(other*Modelica.Constants.pi/180);
    Modelica.Blocks.Interfaces.RealInput T(unit = "K");
    Real Tc = T "Celsius temperature"; //~ warning hint-mismatch
    Real heading_deg, heading_rad;
    parameter SI.Velocity v = 2;
    Real Re = v "Reynolds number"; //~ warning hint-mismatch //~ says gets the unit `m/s`
    Fit fit(rising = v);
  equation
    heading_rad = heading_deg; //~ warning hint-mismatch
    connect(T, fit.u); //~ warning hint-mismatch
  end Uses;
end Case;
