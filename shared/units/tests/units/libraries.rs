//! Measurements on the Modelica Standard Library. `UNITCHECK_MSL` names the folder that holds
//! `Modelica/` of version 4.

use std::collections::BTreeMap;
use std::path::PathBuf;

use unitcheck_units::{Context, UnitSystem, quantity_mismatch};

use crate::{symbols, unit};

/// The quantity and the unit of each SI type that states a unit.
fn si_types() -> Vec<(Option<String>, String)> {
    let folder = PathBuf::from(std::env::var_os("UNITCHECK_MSL").expect("UNITCHECK_MSL is set"));
    let text = std::fs::read_to_string(folder.join("Modelica/Units.mo")).unwrap();
    let text = &text[text.find("  package SI").unwrap()..text.find("end SI;").unwrap()];
    let attribute = |declaration: &str, name: &str| {
        Some(
            declaration
                .split_once(&format!("{name}=\""))?
                .1
                .split('"')
                .next()?
                .to_owned(),
        )
    };
    let declarations = text
        .split(" type ")
        .map(|rest| rest.split(';').next().unwrap().replace(' ', ""));
    declarations
        .filter_map(|declaration| {
            Some((
                attribute(&declaration, "quantity"),
                attribute(&declaration, "unit")?,
            ))
        })
        .collect()
}

#[test]
#[ignore = "needs the Modelica Standard Library"]
fn most_si_types_come_back_as_written() {
    let (system, types) = (UnitSystem::si(), si_types());
    let mut outcomes = BTreeMap::new();
    for (_, text) in &types {
        let bare = unit(text).without_spelling();
        let shown = system.show(&bare, &Context::default());
        let as_written = symbols(&shown) == symbols(text);
        let as_another_type = types
            .iter()
            .any(|(_, other)| symbols(&shown) == symbols(other));
        outcomes
            .entry(text)
            .or_insert((shown, as_written, as_another_type, 0))
            .3 += 1;
    }
    for (text, (shown, _, as_another_type, _)) in outcomes.iter().filter(|(_, outcome)| !outcome.1)
    {
        println!(
            "{text:14} {shown:14} {}",
            if *as_another_type {
                "as another type"
            } else {
                ""
            }
        );
    }
    let count = |wanted: fn(&(String, bool, bool, usize)) -> bool| {
        outcomes
            .values()
            .filter(|outcome| wanted(outcome))
            .fold((0, 0), |(units, types), outcome| {
                (units + 1, types + outcome.3)
            })
    };
    let (all, written, declared) = (
        count(|_| true),
        count(|outcome| outcome.1),
        count(|outcome| outcome.2),
    );
    println!(
        "(spellings, types): all {all:?}, as written {written:?}, as some SI type writes it {declared:?}"
    );
    assert!(written.1 * 100 >= all.1 * 80 && declared.1 * 100 >= all.1 * 95);
}

#[test]
#[ignore = "needs the Modelica Standard Library"]
fn every_si_type_fits_its_quantity() {
    for (quantity, text) in si_types() {
        assert_eq!(
            quantity_mismatch(&quantity.unwrap_or_default(), &unit(&text)),
            None,
            "{text}"
        );
    }
}
