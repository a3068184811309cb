//! Natural units, after the worked examples of Davies and Paredis (2012).

mod constants;
mod fcsys;

use crate::support::Sandbox;

const CONFIGURATION: &str = r#"
[[unit-systems]]
classes = ["Lab", "Case"]
bases = ["A", "L", "M", "N", "T"]
constants = "Lab.U"
"#;

/// The paper's system: the Faraday and gas constants are 1, so that charge is an amount, and
/// temperature a potential.
const LAB: &str = r#"package Lab
  package Q
    type Number = Real(unit="1");
    type Angle = Real(unit="A");
    type Length = Real(unit="L");
    type Time = Real(unit="T");
    type Mass = Real(unit="M");
    type Amount = Real(unit="N");
    type Velocity = Real(unit="L/T");
    type Frequency = Real(unit="A/T");
    type Current = Real(unit="N/T");
    type Potential = Real(unit="L2.M/(N.T2)");
    type Energy = Real(unit="L2.M/T2");
    type Pressure = Real(unit="M/(L.T2)");
  end Q;
  package U
    package Sets
      record Ones
        constant Real R_inf(unit="A/L") = 1;
        constant Q.Velocity c = 1;
        constant Real k_J(unit="A.N.T/(L2.M)") = 1;
        constant Real R_K(unit="L2.M/(N2.T)") = 1;
      end Ones;
      record Metric
        extends Ones(R_inf=10973731.568539, c=299792458, R_K=25812.8074434, k_J=483597.870e9);
      end Metric;
      record Am
        extends Ones(
          R_inf=sqrt(8.3144621)*10973731.568539,
          c=299792458/sqrt(8.3144621),
          R_K=96485.3365^2*25812.8074434/8.3144621,
          k_J=483597.870e9*sqrt(S*s)/m);
      end Am;
      record Atomic = Ones(R_K=2*pi, k_J=1/pi);
    end Sets;
    replaceable constant Sets.Metric base;
    constant Q.Number pi = 2*acos(0);
    constant Q.Angle rad = 1;
    constant Q.Length m = 10973731.568539*rad/base.R_inf;
    constant Q.Time s = 299792458*m/base.c;
    constant Real Wb(unit="L2.M/(A.N.T)") = 483597.870e9/base.k_J;
    constant Real S(unit="N2.T/(L2.M)") = 25812.8074434/base.R_K;
    constant Q.Potential V = Wb*rad/s;
    constant Q.Current A = V*S;
    constant Q.Amount C = A*s;
    constant Q.Energy J = V*C;
    constant Q.Mass kg = J*(s/m)^2;
    constant Q.Amount mol = 96485.3365*C;
    constant Q.Potential K = 8.3144621*J/mol;
    constant Q.Pressure Pa = J/m^3;
    constant Q.Number kilo = 1000;
    constant Q.Length ft = 0.3048*m;
    constant Q.Angle cyc = 2*pi*rad;
    constant Q.Frequency Hz = cyc/s;
    constant Q.Amount q = 2/(base.R_K*base.k_J)*rad;
    constant Q.Velocity example = 1*m/s;
    constant Q.Number in_feet = example/(ft/s);
  end U;
end Lab;
"#;

/// A component in real units.
const PLANT: &str = r#"package Plant
  connector Pin Real v(unit="V"); flow Real i(unit="A"); end Pin;
  connector Port Real T(unit="K"); flow Real v(unit="m/s"); end Port;
  connector Input = input Real;
  connector Output = output Real;
  model Sensor Pin pin; Output y = pin.v; end Sensor;
  block Rate Input u; Output y; equation y = der(u); end Rate;
  function boiling input Real T(unit="K"); output Real p(unit="Pa"); external; end boiling;
end Plant;
"#;

fn lab() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .write("unitcheck.toml", CONFIGURATION)
        .write("Lab.mo", LAB)
        .write("Plant.mo", PLANT);
    sandbox
}

/// Checks a class whose lines end in `// CODE` where a finding is due, and gives the messages.
fn expect_in(sandbox: &Sandbox, class: &str) -> Vec<String> {
    sandbox.write("Case.mo", class);
    let lines = (1..).zip(class.lines());
    let due: Vec<_> = lines
        .filter_map(|(at, line)| Some(format!("Case.mo {at} {}", line.split_once("// ")?.1)))
        .collect();
    let run = sandbox.check("");
    let found = run.findings(&["file", "line", "code"]);
    assert_eq!(found, due, "{:#?}", run.findings(&["line", "message"]));
    run.findings(&["message", "help"])
}

fn expect(body: &str) -> Vec<String> {
    let class = format!("model Case\n  import Lab.U;\n  import Lab.Q;\n{body}\nend Case;\n");
    expect_in(&lab(), &class)
}

fn expect_of_script(statements: &str) -> Vec<String> {
    let class = format!("function Case\n  import Lab.U.*;\nalgorithm\n{statements}\nend Case;\n");
    expect_in(&lab(), &class)
}

#[test]
fn a_quantity_is_a_number_times_a_unit() {
    let messages = expect(
        "Q.Velocity v = 1*U.m/U.s;
        Q.Number in_feet = v/(U.ft/U.s);
        Q.Length far = 3*U.kilo*U.m + 2*U.ft;
        Q.Velocity slip = 1*U.m/U.kg; // unit-mismatch
        Q.Number still_a_length = v*U.s; // unit-mismatch",
    );
    assert!(messages[0].contains("`slip` is in `L/T`, but `1*U.m/U.kg` is in `L/M`"));
}

#[test]
fn a_derivative_needs_its_second() {
    expect(
        "Q.Length x; Q.Velocity v; Q.Velocity w; Q.Time t; Q.Time slip;
        equation
        v = der(x)/U.s;
        w = der(x); // unit-mismatch
        t = time*U.s;
        slip = time; // unit-mismatch",
    );
}

#[test]
fn one_frequency_serves_for_cycles_and_radians() {
    expect(
        "Real nu; Real omega; Q.Frequency f = nu*U.Hz; Q.Frequency g = omega*U.rad/U.s;
        Q.Frequency no_angle = 50/U.s; // unit-mismatch
        equation
        f = g;",
    );
}

#[test]
fn temperature_is_a_potential_and_charge_an_amount() {
    expect(
        "Q.Potential T = 300*U.K + 1*U.V;
        Q.Amount n = 1*U.mol + 1*U.C;
        Q.Pressure p = n*T/U.m^3;
        Q.Energy slip = T; // unit-mismatch",
    );
}

#[test]
fn a_real_unit_holds_a_number() {
    expect(
        "Plant.Pin pin; Plant.Sensor sensor; Plant.Rate rate(u=pin.v);
        Q.Potential w = pin.v*U.V;
        Q.Potential sensed = sensor.y*U.V;
        Real slope(unit=\"L2.M/(N.T3)\") = rate.y*U.V/U.s;
        Q.Pressure p = Plant.boiling(w/U.K)*U.Pa;
        Real number = w/U.V;
        Q.Potential bare = pin.v; // unit-mismatch
        Q.Angle no_ampere = pin.i; // unit-mismatch
        Q.Potential wrong = pin.i*U.A; // unit-mismatch
        Q.Pressure unscaled = Plant.boiling(w)*U.Pa; // unit-mismatch
        equation
        pin.v = number;",
    );
}

#[test]
fn real_units_alone_are_checked_as_real_units() {
    expect(
        "Plant.Pin pin; Plant.Port port; Plant.Sensor sensor;
        Modelica.Units.SI.Length x;
        equation
        connect(pin, sensor.pin);
        der(x) = port.v;
        x = port.v; // unit-mismatch
        pin.v = pin.i; // unit-mismatch
        sensor.y = port.T; // unit-mismatch",
    );
}

#[test]
fn a_base_class_in_real_units_holds_numbers_too() {
    expect("extends Plant.Sensor; Q.Potential w = y*U.V;");
}

#[test]
fn an_angle_is_its_number_of_radians_while_the_radian_is_one() {
    let body = "Q.Angle phi; Q.Length x; Q.Length y;
        Q.Number a = cos(phi) + sin(phi/U.rad);
        Q.Angle b = atan2(y, x);
        Q.Angle c = asin(y/x)*U.rad;
        Q.Number d = cos(x); // unit-mismatch
        Q.Angle e = acos(x); // unit-mismatch";
    expect(body);

    let sandbox = lab();
    sandbox.write("Lab.mo", LAB.replace("rad = 1;", "rad = 2;"));
    let class = "model Case Lab.Q.Angle phi;
        Real a = sin(phi/Lab.U.rad);
        Real b = sin(phi); // unit-mismatch
        end Case;";
    expect_in(&sandbox, class);
}

#[test]
fn the_logarithm_of_a_quantity_is_left_unchecked() {
    expect(
        "Q.Potential T; Real offset; Q.Number s = log(T/U.K);
        Q.Potential again = exp(log(T) + offset); // unsupported
        Q.Number slip = exp(T); // unit-mismatch
        Q.Potential other = exp(s); // unit-mismatch",
    );
}

#[test]
fn only_base_constants_may_be_any_number() {
    expect(
        "record Own extends U.Sets.Ones(c=2*U.pi); end Own;
        record Other constant Q.Velocity c; end Other;
        constant Other other(c=2*U.pi); // unit-mismatch",
    );
}

#[test]
fn a_display_unit_has_the_dimension_of_its_constants() {
    let messages = expect(
        r#"Q.Velocity a(displayUnit="km/h"); Q.Potential b(displayUnit="degC");
        Q.Amount c(displayUnit="J/K"); Q.Frequency d(displayUnit="Hz"); Q.Amount e(displayUnit="q");
        Real f(unit="A/L", displayUnit="cyc/cm"); Q.Time g(displayUnit="hr");
        Q.Length litre(displayUnit="L"); // unit-mismatch
        type Slip = Q.Velocity(displayUnit="m/s2"); // unit-mismatch
        Q.Length h(displayUnit="widget"); // unknown-unit
        Q.Velocity i(displayUnit="m*s^-1"); // invalid-unit
        Q.Energy j(displayUnit="lm.s"); // unsupported"#,
    );
    assert!(messages[0].starts_with("`L` is in `L3`, so it cannot display `litre`"));
}

#[test]
fn right_conversions_pass() {
    expect_of_script(
        r#"defineUnitConversion("L/T", "m/s", s/m);
        defineUnitConversion("L/T", "km/h", 3600*s/(kilo*m));
        defineUnitConversion("A/T", "Hz", 1/Hz);
        defineUnitConversion("A/T", "rad/s", s/rad);
        defineUnitConversion("L2.M/(A.N.T)", "Wb", 1/Wb);
        defineUnitConversion("N", "q", 1/q);
        defineUnitConversion("N/s", "A", 1/C);
        defineUnitConversion("1", "%", 100);
        defineUnitConversion("L2.M/(N.T2)", "degF", 9/(5*K), -459.67);
        defineUnitConversion("M/(L.T2)", "kPag", 1/(kilo*Pa), -101.325);
        defineDefaultDisplayUnit("L/(T.s)", "cm/s2");"#,
    );
}

#[test]
fn wrong_conversions_are_found() {
    let messages = expect_of_script(
        r#"defineUnitConversion("L", "km", 1/m); // conversion-factor
        defineUnitConversion("L/T", "m/s", m/s); // conversion-factor
        defineUnitConversion("L2.M/(N.T2)", "K", 1/V); // conversion-factor
        defineUnitConversion("M/s", "kg/s", s/kg); // conversion-factor
        defineUnitConversion("L", "ft", 3.28/m); // imprecise-factor
        defineUnitConversion("L2.M/(N.T2)", "degC", 1/K, 273.15); // offset-mismatch
        defineUnitConversion("L", "kg", 1/kg); // unit-mismatch
        defineDefaultDisplayUnit("T", "Hz"); // unit-mismatch
        defineDefaultDisplayUnit("X", "m"); // unknown-unit
        defineDefaultDisplayUnit("L", "widget"); // unknown-unit
        defineDefaultDisplayUnit("L*L", "m2"); // invalid-unit
        defineUnitConversion("L", "m"); // unsupported
        defineUnitConversion("L", "m", 1/(0*m)); // unsupported"#,
    );
    assert!(messages[0].ends_with("the factor is 1000 times too large"));
    assert!(messages[1].ends_with("the factor must be in `T/L`"));
}

#[test]
fn a_factor_must_hold_under_every_record_of_base_constants() {
    let sandbox = lab();
    let class = r#"function Case algorithm
        defineUnitConversion("L", "cm", 100); // conversion-factor
        end Case;"#;
    expect_in(&sandbox, class);
    assert!(
        sandbox
            .run("check")
            .stdout
            .contains("under `Lab.U.Sets.Ones`")
    );
}

#[test]
fn conversions_between_real_units_are_verified_too() {
    let class = r#"function Case algorithm
        defineUnitConversion("K", "degC", 1, -273.15);
        defineUnitConversion("rad/s", "Hz", 1/(2*3.141592653589793));
        defineUnitConversion("m/s", "km/h", 1/3.6); // conversion-factor
        defineDefaultDisplayUnit("Pa", "bar");
        defineDefaultDisplayUnit("Pa", "N"); // unit-mismatch
        defineDefaultDisplayUnit("Pa", "widget"); // unsupported
        end Case;"#;
    expect_in(&Sandbox::new(), class);
}

#[test]
fn a_constant_has_the_size_of_the_unit_that_it_is_named_after() {
    let sandbox = lab();
    for (definition, finding) in [
        (
            "ft = 3.048*m",
            "conversion-factor the constant `ft` is 10 times the unit `ft`",
        ),
        (
            "ft = 0.305*m",
            "imprecise-factor the constant `ft` is 1.000656168 times the unit `ft`",
        ),
    ] {
        sandbox.write("Lab.mo", LAB.replace("ft = 0.3048*m", definition));
        assert_eq!(sandbox.check("").findings(&["code", "message"]), [finding]);
    }
}

fn with_bases(bases: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let system =
        format!("[[unit-systems]]\nclasses = [\"Case\"]\nbases = [{bases}]\nconstants = \"Case\"");
    sandbox.write("unitcheck.toml", system);
    sandbox
}

#[test]
fn a_system_of_rank_seven_has_the_dimensions_of_the_si() {
    let class = r#"package Case
        constant Real m(unit="L") = 2, kg(unit="M") = 3, s(unit="T") = 5, A(unit="I") = 7;
        constant Real K(unit="Theta") = 11, mol(unit="N") = 13, cd(unit="J") = 17;
        constant Real V(unit="L2.M/(I.T3)", displayUnit="mV") = kg*m^2/(A*s^3);
        constant Real T(unit="Theta") = V; // unit-mismatch
        constant Real n(unit="N", displayUnit="C") = mol; // unit-mismatch
        end Case;"#;
    expect_in(
        &with_bases(r#""L", "M", "T", "I", "Theta", "N", "J""#),
        class,
    );
}

#[test]
fn a_system_of_rank_three_has_roots_and_no_metre() {
    let class = r#"package Case
        constant Real cm(unit="L") = 1, g(unit="M") = 1, s(unit="T") = 1;
        constant Real dyne(unit="L.M/T2", displayUnit="N") = g*cm/s^2;
        constant Real esu(unit="L(3/2).M(1/2)/T") = sqrt(dyne)*cm;
        constant Real coulombs_law(unit="L.M/T2") = esu^2/cm^2;
        constant Real slip(unit="L.M/T2") = esu^2/cm; // unit-mismatch
        constant Real Hz(unit="1/T") = 6.283185307/s, dB(unit="1") = 0.23;
        constant Real hp(unit="L2.M/T3") = 735.49875e7*dyne*cm/s;
        constant Real km(unit="L") = 1000*cm; // conversion-factor
        end Case;"#;
    expect_in(&with_bases(r#""L", "M", "T""#), class);
}

#[test]
fn a_system_of_rank_one_measures_all_in_energy() {
    let class = r#"package Case
        constant Real J(unit="E") = 1/1.602176634e-19, eV(unit="E") = 1;
        constant Real s(unit="1/E") = 1/(6.582119569e-16*eV), m(unit="1/E") = s/299792458;
        constant Real g(unit="E") = 9.81*m/s^2, h(unit="1") = 6.283;
        constant Real mass(unit="E", displayUnit="kg") = 511e3*eV;
        constant Real lifetime(unit="1/E", displayUnit="mm") = 1*s + 1*m;
        constant Real slip(unit="E") = 1*s; // unit-mismatch
        end Case;"#;
    expect_in(&with_bases(r#""E""#), class);
}

#[test]
fn a_system_of_rank_zero_still_has_factors() {
    let class = r#"package Case
        constant Real m(unit="1") = 6.187e34, s(unit="1") = 299792458*m;
        constant Real sum(unit="1") = m + s;
        function setup algorithm
          defineUnitConversion("1", "km", 1/(1000*m));
          defineUnitConversion("1", "m", 1/s); // conversion-factor
        end setup;
        end Case;"#;
    expect_in(&with_bases(""), class);
}

#[test]
fn missing_constants_are_reported() {
    let sandbox = Sandbox::new();
    sandbox.write("unitcheck.toml", CONFIGURATION);
    let class = r#"function Case // unresolved-name
        algorithm
        defineDefaultDisplayUnit("L", "m"); // unsupported
        end Case;"#;
    expect_in(&sandbox, class);
}
