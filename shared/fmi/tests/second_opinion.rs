//! The reader agrees with `fmi-schema` on every file that both accept.

use std::path::{Path, PathBuf};

use fmi_schema::traits::FmiModelDescription;
use fmi_schema::{fmi2, fmi3};
use unitcheck_files::Files;
use unitcheck_fmi::{Fmu, Kind, Model, Variable, Version};
use unitcheck_units::{SI_BASES, UnitSystem};

/// What both readers know: `fmi-schema` does not read a variable's unit.
#[derive(Debug, PartialEq)]
struct Facts {
    name: String,
    units: Vec<UnitFacts>,
    variables: Vec<(String, u32, String)>,
    floats: Vec<FloatFacts>,
}

#[derive(Debug, PartialEq)]
struct UnitFacts {
    name: String,
    base: Option<([i32; 8], f64, f64)>,
    displays: Vec<(String, f64, f64, bool)>,
}

/// The declared type, the least start value, and the state.
type FloatFacts = (Option<String>, Option<f64>, Option<u32>);

fn ours(model: &Model) -> Facts {
    let units = model.units.definitions().iter().map(|unit| UnitFacts {
        name: unit.name.clone(),
        base: unit.base.as_ref().map(|base| {
            let exponents = SI_BASES.map(|name| base.dimension.exponent(name).to_integer());
            (exponents, base.conversion.factor, base.conversion.offset)
        }),
        displays: Vec::from_iter(unit.display_units.iter().map(|display| {
            let conversion = display.conversion.unwrap();
            (
                display.name.clone(),
                conversion.factor,
                conversion.offset,
                display.inverse,
            )
        })),
    });
    // In FMI 3, `fmi-schema` passes over enumerations.
    let is_shared = |v: &&Variable| model.version == Version::Two || v.kind != Kind::Enumeration;
    let variables = model.variables.iter().filter(is_shared);
    let floats = variables.clone().filter(|v| v.kind == Kind::Float64);
    Facts {
        name: model.name.clone(),
        units: units.collect(),
        variables: variables
            .map(|v| {
                (
                    v.name.to_string(),
                    v.value_reference.unwrap(),
                    format!("{:?}", v.causality),
                )
            })
            .collect(),
        floats: floats
            .map(|v| {
                (
                    v.attributes
                        .declared_type
                        .as_ref()
                        .map(|t| t.value.to_string()),
                    v.start.map(|s| s.0),
                    v.derivative,
                )
            })
            .collect(),
    }
}

/// The two versions have types of their own with the same fields.
macro_rules! units {
    ($description:expr) => {
        Vec::from_iter(
            $description
                .unit_definitions
                .iter()
                .flat_map(|list| &list.units)
                .map(|unit| UnitFacts {
                    name: unit.name.clone(),
                    base: unit.base_unit.as_ref().map(|b| {
                        let exponents = [b.kg, b.m, b.s, b.a, b.k, b.mol, b.cd, b.rad];
                        (
                            exponents.map(|e| e.unwrap_or(0)),
                            b.factor.unwrap_or(1.0),
                            b.offset.unwrap_or(0.0),
                        )
                    }),
                    displays: Vec::from_iter(unit.display_unit.iter().map(|d| {
                        let (factor, offset) = (d.factor.unwrap_or(1.0), d.offset.unwrap_or(0.0));
                        (d.name.clone(), factor, offset, d.inverse.unwrap_or(false))
                    })),
                }),
        )
    };
}

fn theirs_in_fmi2(text: &str) -> Option<Facts> {
    let description = fmi2::Fmi2ModelDescription::deserialize(text).ok()?;
    let variables = description.model_variables.variables.iter();
    let floats = variables
        .clone()
        .filter_map(|variable| match &variable.elem {
            fmi2::ScalarVariableElement::Real(v) => {
                Some((v.declared_type.clone(), v.start, v.derivative))
            }
            _ => None,
        });
    Some(Facts {
        name: description.model_name.clone(),
        units: units!(description),
        variables: variables
            .map(|v| {
                (
                    v.name.clone(),
                    v.value_reference,
                    format!("{:?}", v.causality),
                )
            })
            .collect(),
        floats: floats.collect(),
    })
}

fn theirs_in_fmi3(text: &str) -> Option<Facts> {
    use fmi3::{InitializableVariableTrait, TypedVariableTrait};
    let description = fmi3::Fmi3ModelDescription::deserialize(text).ok()?;
    let variables = description.model_variables.iter_abstract();
    let floats = description.model_variables.float64().into_iter().map(|v| {
        let least = v
            .start()
            .and_then(|values| values.iter().copied().reduce(f64::min));
        (v.declared_type().map(str::to_owned), least, v.derivative)
    });
    Some(Facts {
        name: description.model_name.clone(),
        units: units!(description),
        variables: variables
            .map(|v| {
                (
                    v.name().to_owned(),
                    v.value_reference(),
                    format!("{:?}", v.causality()),
                )
            })
            .collect(),
        floats: floats.collect(),
    })
}

/// Compares the files of a folder, and returns how many both readers accept.
fn compare(folder: &Path) -> usize {
    let compared = Files::on_disk(env!("CARGO_MANIFEST_DIR"))
        .place(folder)
        .children()
        .into_iter()
        .filter_map(|file| {
            let model = Fmu::read(&file, &UnitSystem::si()).unwrap().model;
            let theirs = match model.version {
                Version::One => None,
                Version::Two => theirs_in_fmi2(model.document.text()),
                Version::Three => theirs_in_fmi3(model.document.text()),
            }?;
            assert_eq!(ours(&model), theirs, "{file}");
            Some(file)
        });
    compared.count()
}

#[test]
fn on_the_cases() {
    assert!(
        compare(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/fmu-check/cases")) >= 1
    );
}

#[test]
#[ignore = "needs UNITCHECK_FMUS, a folder of model descriptions"]
fn on_real_exports() {
    let count = compare(&PathBuf::from(
        std::env::var_os("UNITCHECK_FMUS").expect("UNITCHECK_FMUS is set"),
    ));
    println!("both readers accept {count} files");
    assert!(count > 0);
}
