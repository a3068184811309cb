//! What is known of the Modelica Standard Library when it is not installed: its unit types, its
//! constants and its signal connectors, under the names of both version 3 and version 4.

const TABLE: &str = include_str!("builtin.txt");

/// The text of a `package Modelica`, one declaration a line.
pub(super) fn source() -> String {
    let (si, non_si) = (types("SI"), types("NonSI"));
    let units = package("SI", &si) + &package("NonSI", &non_si);
    let old_units = si + &package("Conversions", &package("NonSIunits", &non_si));
    let packages = [
        package("Units", &units),
        package("SIunits", &old_units),
        package("Constants", &constants()),
        package("Blocks", &package("Interfaces", &connectors())),
    ];
    package("Modelica", &packages.concat())
}

fn package(name: &str, elements: &str) -> String {
    format!("package {name}\n{elements}end {name};\n")
}

fn rows(section: &str) -> impl Iterator<Item = &'static str> {
    let header = format!("[{section}]");
    let from_header = TABLE.lines().skip_while(move |line| *line != header);
    from_header.skip(1).take_while(|line| !line.is_empty())
}

fn types(section: &str) -> String {
    let mut text = String::new();
    for (attributes, names) in rows(section).filter_map(|row| row.split_once(": ")) {
        let unit = attributes.split(' ').next().unwrap_or_default();
        let value = |key| {
            attributes
                .split(' ')
                .find_map(|word| word.strip_prefix(key))
        };
        let display = value("displayUnit=").map(|unit| format!(", displayUnit=\"{unit}\""));
        let annotation =
            value("absoluteValue=").map(|is| format!(" annotation(absoluteValue={is})"));
        let (display, annotation) = (display.unwrap_or_default(), annotation.unwrap_or_default());
        for entry in names.split(' ') {
            let (name, quantity) = entry.split_once('=').unwrap_or((entry, entry));
            let attributes = final_attributes(unit, quantity);
            text += &format!("  type {name} = Real({attributes}{display}){annotation};\n");
        }
    }
    text
}

fn final_attributes(unit: &str, quantity: &str) -> String {
    match quantity {
        "" => format!("final unit=\"{unit}\""),
        _ => format!("final quantity=\"{quantity}\", final unit=\"{unit}\""),
    }
}

fn constants() -> String {
    let mut text = format!("  final constant Integer Integer_inf = {};\n", i32::MAX);
    for row in rows("Constants") {
        let mut words = row.split(' ');
        let [name, value, unit, quantity] = [(); 4].map(|()| words.next().unwrap_or_default());
        let attributes = match unit {
            "" => String::new(),
            _ => format!("({})", final_attributes(unit, quantity)),
        };
        text += &format!("  final constant Real {name}{attributes} = {value};\n");
    }
    text
}

fn connectors() -> String {
    let mut text = String::new();
    for kind in ["Real", "Integer", "Boolean"] {
        for (suffix, causality) in [
            ("Input", "input"),
            ("Output", "output"),
            ("VectorInput", "input"),
        ] {
            text += &format!("  connector {kind}{suffix} = {causality} {kind};\n");
        }
    }
    text + "  connector RealVectorOutput = output Real;\n"
}

#[cfg(test)]
mod tests {
    use unitcheck_units::UnitSystem;

    use super::source;

    #[test]
    fn the_text_is_modelica_with_known_units() {
        let source = source();
        assert!(unitcheck_syntax::parse(&source).errors.is_empty());
        for rest in source.split("nit=\"").skip(1) {
            let unit = rest.split('"').next().unwrap();
            assert!(
                UnitSystem::si().parse(unit).unwrap().unknown.is_empty(),
                "{unit}"
            );
        }
    }

    #[test]
    fn types_stand_under_both_names() {
        let source = source();
        for declaration in [
            r#"type Angle = Real(final quantity="Angle", final unit="rad", displayUnit="deg");"#,
            r#"type Voltage = Real(final quantity="ElectricPotential", final unit="V");"#,
            r#"type Stress = Real(final unit="Pa");"#,
            r#"type Velocity_kmh = Real(final quantity="Velocity", final unit="km/h");"#,
            r#"final unit="K") annotation(absoluteValue=false);"#,
        ] {
            assert_eq!(source.matches(declaration).count(), 2, "{declaration}");
        }
    }
}
