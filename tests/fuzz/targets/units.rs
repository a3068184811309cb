//! Both unit grammars, definitions and presentation. The first line is a unit; each further line
//! is a definition, `NAME` or `NAME=EXPRESSION`.

#![no_main]

use unitcheck_units::{Context, Definition, Unit, UnitSystem};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let mut lines = input.split('\n');
    let text = lines.next().unwrap_or_default();
    let definitions: Vec<_> = lines.map(definition).collect();
    let (system, _) = UnitSystem::si().define(&definitions);
    let readings = system.readings(text);
    if let Some(suggestion) = system.suggest(text) {
        assert!(
            system
                .parse(&suggestion)
                .is_ok_and(|parsed| parsed.unit.equivalent(&readings[0]))
        );
    }
    match system.parse(text) {
        Ok(parsed) => show(
            &system,
            parsed.unit.without_spelling(),
            definitions.is_empty(),
        ),
        Err(error) => assert!(text.is_char_boundary(error.position)),
    }
    for reading in readings.iter().take(2) {
        system.describe(reading, &Context::default());
        system.mismatch_help(reading, &Unit::base("m"), &Context::default());
    }
});

fn definition(line: &str) -> Definition {
    match line.split_once('=') {
        Some((name, expression)) => Definition::derived(name, expression).weighted(2.0),
        None => Definition::base(line),
    }
}

/// Whatever is shown in Modelica's grammar must mean the same unit.
fn show(system: &UnitSystem, unit: Unit, is_si: bool) {
    let shown = system.show(&unit, &Context::default());
    match system.parse(&shown) {
        Ok(parsed) => assert!(parsed.unit.equivalent(&unit), "{shown} for {unit:?}"),
        Err(_) => assert!(!is_si || !unit.scale().is_one(), "{shown} for {unit:?}"),
    }
}
