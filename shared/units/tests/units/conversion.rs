use unitcheck_units::{Accuracy, Conversion, format_number};

use crate::{close, unit};

fn between(from: &str, to: &str) -> Conversion {
    Conversion::between(&unit(from), &unit(to)).unwrap()
}

#[test]
fn conversions_compose_and_invert() {
    assert!(close(between("degC", "degF").apply(100.0), 212.0));
    assert!(close(between("degC", "degF").inverse().apply(212.0), 100.0));
    assert!(
        between("degC", "degF")
            .then(between("degF", "K"))
            .then(between("K", "degC"))
            .is_identity()
    );
    assert_eq!(between("m/s", "km/h"), Conversion::new(3.6, 0.0));
    assert_eq!(Conversion::between(&unit("m"), &unit("s")), None);
}

#[test]
fn each_fault_is_named_with_the_right_value() {
    for (from, to, factor, offset, finding, help) in [
        ("m/s", "km/h", 3.6000001, 0.0, Accuracy::Right, ""),
        (
            "rad/s",
            "rpm",
            9.55,
            0.0,
            Accuracy::Rounded,
            "the factor is rounded: write 9.54929658551372",
        ),
        (
            "degC",
            "K",
            1.0,
            273.0,
            Accuracy::Rounded,
            "the offset is rounded: write 273.15",
        ),
        (
            "m/s",
            "km/h",
            0.2778,
            0.0,
            Accuracy::Inverted,
            "the factor is inverted: write 3.6",
        ),
        (
            "m",
            "mm",
            0.001,
            0.0,
            Accuracy::Inverted,
            "the factor is inverted: write 1000",
        ),
        (
            "bar",
            "Pa",
            1e6,
            0.0,
            Accuracy::PowerOfTen(1),
            "the factor is 10 times too large: write 100000",
        ),
        (
            "m",
            "m",
            0.001,
            0.0,
            Accuracy::PowerOfTen(-3),
            "the factor is 1000 times too small: write 1",
        ),
        (
            "K",
            "degC",
            1.0,
            0.0,
            Accuracy::OffsetMissing,
            "the offset is missing: write -273.15",
        ),
        (
            "K",
            "degC",
            1.0,
            273.15,
            Accuracy::OffsetSign,
            "the offset has the wrong sign: write -273.15",
        ),
        (
            "K",
            "degF",
            1.8,
            32.0,
            Accuracy::WrongOffset,
            "the offset is wrong: write -459.67",
        ),
        (
            "m",
            "mm",
            1000.0,
            5000.0,
            Accuracy::WrongOffset,
            "the offset is wrong: write 0",
        ),
        (
            "K",
            "degF",
            5.0 / 9.0,
            255.37,
            Accuracy::Inverted,
            "the factor is inverted: write factor 1.8 and offset -459.67",
        ),
        (
            "m",
            "mm",
            -1000.0,
            0.0,
            Accuracy::WrongFactor,
            "the factor is wrong: write 1000",
        ),
        (
            "m",
            "mm",
            0.0,
            0.0,
            Accuracy::WrongFactor,
            "the factor is wrong: write 1000",
        ),
        (
            "m",
            "mm",
            f64::NAN,
            0.0,
            Accuracy::WrongFactor,
            "the factor is wrong: write 1000",
        ),
    ] {
        let check = between(from, to).check(Conversion::new(factor, offset));
        assert_eq!(
            (check.finding, check.help().unwrap_or_default().as_str()),
            (finding, help),
            "{from} to {to}"
        );
    }
}

#[test]
fn a_stray_offset_is_wrong_in_either_direction() {
    for (from, to) in [("m", "mm"), ("mm", "m"), ("bar", "Pa")] {
        let right = between(from, to);
        assert_eq!(
            right.check(Conversion::new(right.factor, 5.0)).finding,
            Accuracy::WrongOffset,
            "{from} to {to}"
        );
    }
}

#[test]
fn numbers_hide_floating_point_error() {
    let values = [0.1 + 0.2, 1e-6, 3.6e6, 1e5, 1609344.0, -0.0, 1.0 / 6e4];
    assert_eq!(
        values.map(format_number),
        [
            "0.3",
            "1e-6",
            "3.6e6",
            "100000",
            "1609344",
            "0",
            "1.66666666666667e-5"
        ]
    );
}
