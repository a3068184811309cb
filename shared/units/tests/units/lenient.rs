use std::f64::consts::PI;

use unitcheck_units::{Scale, Unit, UnitSystem};

use crate::unit;

fn readings(text: &str) -> Vec<Unit> {
    UnitSystem::si().readings(text)
}

fn times(factor: f64, text: &str) -> Unit {
    unit(text).scaled(Scale::from_f64(factor).unwrap())
}

#[test]
fn the_likeliest_reading_comes_first() {
    for (meaning, spellings) in [
        (
            "N.m",
            "N*m|Nm|N·m|N m|N-m|[Nm]|newton-meter|newton meters| N . m ",
        ),
        ("kN.m", "kNm|KNm"),
        ("N.m.s/rad", "Nms/rad|Nm/(rad/s)|N*m*s/rad"),
        (
            "m/s2",
            "m/s^2|m/s²|m/s/s|m/s**2|m s^-2|m·s⁻²|m*s^(-2)|m/sec^2|meters per second squared|m s^{-2}",
        ),
        ("m3/(s.V)", "m^3/s/V"),
        ("kg.m2", "kgm²|kg*m**2|kg m^2|kgm2"),
        ("um", "µm|μm|micron|Micrometres"),
        ("degC", "°C|℃|deg C|degree Celsius|Celsius|deg_C|DegC|ºC"),
        ("K", "°K|Kelvin|deltaK|delta_degC|deltadegC|Δ°C"),
        ("degF", "°F|deg F"),
        ("rpm", "RPM|rev/min|U/min|tr/min|r/min"),
        ("1", "-|[-]|1|unitless|p.u."),
        ("%", "percent|[%]"),
        ("%/m", "%/m"),
        ("W/(m.K)", "W/m.K|W/mK|W/m/K|W/m K|W/m-K|W/m/degC|W/(m*°C)"),
        ("W/(m2.K)", "W/m2K|W/m²K|W/m^2-K"),
        ("J/(kg.K)", "J/kgK|J/kg/K"),
        ("kOhm", "kΩ|kohm|kiloohm"),
        ("km/h", "kph|km/hr|Km/h|km_per_hour|KM/H|km/H"),
        ("m/s", "M/S|m/S"),
        ("W/m2", "Wm-2|Wm⁻²"),
        ("1/s", "/s"),
        ("deg", "°CA|°KW"),
        ("Pa.s", "Pas"),
        ("mPa.s", "cP|mPas|centipoise"),
        ("mm2/s", "cSt"),
        ("l/min", "L/min|lpm|liters/minute|L/Min"),
        ("bar", "barA|bar(a)|Bar|bar abs"),
        ("psi", "psia|PSI|lbf/in^2"),
        ("m3/h", "Nm3/h|Nm³/h|cubic meters per hour"),
        ("V/Hz(1/2)", "V/sqrt(Hz)|V/Hz^0.5|V/Hz^(1/2)"),
        ("deg/s", "°/s|degrees/sec"),
        ("kW.h", "kWh|KWH|kW·h"),
        ("mA.h", "mAh"),
        ("lbf.ft", "lbf-ft|lbfft|ft*lbf"),
        ("ms", "msec|milliseconds"),
        ("kg", "Kg|KG|kilogram"),
    ] {
        for spelling in spellings.split('|') {
            let found = readings(spelling);
            assert!(
                found
                    .first()
                    .is_some_and(|first| first.equivalent(&unit(meaning))),
                "{spelling}: {found:?}"
            );
            assert_eq!(found[0].spelling(), Some(spelling));
        }
    }
}

#[test]
fn numbers_scale() {
    for (text, meaning) in [
        ("L/100km", times(1e-8, "m2")),
        ("1e-3 m", unit("mm")),
        ("10^3 kg", unit("t")),
        ("mmH2O", times(9.80665, "Pa")),
    ] {
        assert!(readings(text)[0].equivalent(&meaning), "{text}");
    }
}

#[test]
fn ambiguous_names_have_every_reading() {
    for (text, meanings) in [
        ("C", vec![unit("C"), unit("degC")]),
        ("g", vec![unit("g"), times(9.80665, "m/s2")]),
        ("Hz", vec![unit("1/s"), times(2.0 * PI, "rad/s")]),
        ("kHz", vec![unit("kHz"), times(2e3 * PI, "rad/s")]),
        ("1/min", vec![unit("1/min"), unit("rpm")]),
        (
            "oz",
            vec![times(0.028349523125, "kg"), times(0.27801385095378, "N")],
        ),
        ("lb-ft", vec![unit("lb.ft"), unit("lbf.ft")]),
        ("J/kg*K", vec![unit("J.K/kg"), unit("J/(kg.K)")]),
        ("kg/ms", vec![unit("kg/ms"), unit("Pa.s")]),
        (
            "psig",
            vec![unit("psi").with_offset(101_325.0), unit("psi")],
        ),
        ("ms^-1", vec![unit("1/ms"), unit("m/s")]),
        ("kgs-1", vec![unit("kg/s")]),
        ("kg/ms2", vec![unit("Pa")]),
        ("barg", vec![unit("bar").with_offset(1e5)]),
        ("MBtu", vec![times(1e3, "Btu"), times(1e6, "Btu")]),
        ("PS", vec![times(735.49875, "W")]),
    ] {
        let found = readings(text);
        for meaning in meanings {
            assert!(
                found.iter().any(|reading| reading.equivalent(&meaning)),
                "{text} lacks {meaning:?}: {found:?}"
            );
        }
    }
}

#[test]
fn everyday_names_have_one_reading() {
    for text in [
        "m", "s", "ms", "kg", "N", "Nm", "K", "degC", "Pa", "bar", "W", "V", "A", "m/s", "rad/s",
        "km/h", "mm", "mg", "deg", "L/min", "g/s", "g/cm3", "m/ms", "mm-1", "A/S", "1/H",
    ] {
        assert_eq!(readings(text).len(), 1, "{text}: {:?}", readings(text));
    }
}

#[test]
fn other_words_are_not_taken_for_units() {
    for text in [
        "",
        " ",
        "widget",
        "Re",
        "mass",
        "Euro/PersonYear",
        "RH",
        "dT",
        "dB",
        "dB(A)",
        "dBm",
        "V AC",
        "kgCO2",
        "T100",
        "m 2",
        "0",
        "100",
        "0..1",
        "0-1",
        "on/off",
        "enum",
        "'p",
        "10degK_inv",
        "m^",
        "m/",
        "(m",
        "m)",
        "m^(1/0)",
        "m^99999999999",
    ] {
        assert_eq!(readings(text), [], "{text}");
    }
}
