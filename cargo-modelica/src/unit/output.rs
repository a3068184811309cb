//! The answer of `cargo modelica unit`, for people and as JSON.

use std::io::{self, Write};

use serde_json::{Map, Value, json};
use unitcheck_report::output::escape_controls;
use unitcheck_units::{Context, Conversion, Dimension, Unit, UnitSystem, format_number};

use super::{Answer, Written};

pub(super) fn human(system: &UnitSystem, answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
    let lines = match (&answer.to, answer.conversion) {
        (None, _) => explanation(system, answer),
        (Some(to), Some(conversion)) => converted(system, answer, to, conversion),
        (Some(_), None) => Vec::new(),
    };
    lines
        .iter()
        .try_for_each(|line| writeln!(out, "{}", escape_controls(line)))
}

fn explanation(system: &UnitSystem, answer: &Answer) -> Vec<String> {
    let Written {
        text,
        readings,
        modelica,
    } = &answer.from;
    let unit = answer.from.unit();
    let (bases, to_base) = (unit.dimension().to_string(), Conversion::to_base(unit));
    let mut lines = vec![text.clone(), row("base units", &bases)];
    lines.push(row("factor", &format_number(to_base.factor)));
    if unit.has_offset() {
        lines.push(row("offset", &format_number(to_base.offset)));
    }
    lines.push(row("shown as", &shown(system, unit)));
    if let Some(value) = answer.value {
        lines.push(row(
            "value",
            &format!("{} {bases}", format_number(to_base.apply(value))),
        ));
    }
    if modelica.as_ref() != Some(text) {
        lines.push(row(
            "in Modelica",
            modelica.as_deref().unwrap_or("has no name"),
        ));
    }
    if readings.len() > 1 {
        let others: Vec<_> = readings[1..]
            .iter()
            .map(|other| shown(system, other))
            .collect();
        lines.push(row(
            "in an FMU",
            &format!("may also mean {}", others.join(" or ")),
        ));
    }
    lines
}

fn converted(
    system: &UnitSystem,
    answer: &Answer,
    to: &Written,
    conversion: Conversion,
) -> Vec<String> {
    let (value, from) = (answer.value.unwrap_or(1.0), &answer.from);
    let result = format_number(conversion.apply(value));
    let mut lines = vec![format!(
        "{} {} = {result} {}",
        format_number(value),
        from.text,
        to.text
    )];
    lines.push(row("factor", &format_number(conversion.factor)));
    if conversion.offset != 0.0 {
        lines.push(row("offset", &format_number(conversion.offset)));
    }
    for written in [from, to]
        .into_iter()
        .filter(|written| written.readings.len() > 1)
    {
        let reading = shown(system, written.unit());
        if reading != written.text {
            lines.push(row("reading", &format!("{} as {reading}", written.text)));
        }
    }
    lines
}

fn row(label: &str, text: &str) -> String {
    format!("  {label:12} {text}")
}

fn shown(system: &UnitSystem, unit: &Unit) -> String {
    system.show(&unit.clone().without_spelling(), &Context::default())
}

pub(super) fn json(system: &UnitSystem, answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
    let mut document =
        json!({"version": 1, "unit": written(system, &answer.from), "value": answer.value});
    if let Some(to) = &answer.to {
        document["to"] = written(system, to);
        document["conversion"] = json!(answer.conversion.map(|conversion| {
            let value = answer.value.map(|value| conversion.apply(value));
            json!({"factor": conversion.factor, "offset": conversion.offset, "value": value})
        }));
    }
    writeln!(out, "{document:#}")
}

fn written(system: &UnitSystem, written: &Written) -> Value {
    let mut object = reading(system, written.unit());
    object["text"] = json!(written.text);
    object["modelica"] = json!(written.modelica);
    object["other_readings"] = written.readings[1..]
        .iter()
        .map(|other| reading(system, other))
        .collect();
    object
}

fn reading(system: &UnitSystem, unit: &Unit) -> Value {
    json!({"shown": shown(system, unit), "exponents": exponents(unit.dimension()), "factor": unit.scale().to_f64(), "offset": unit.offset()})
}

pub fn exponents(dimension: &Dimension) -> Map<String, Value> {
    let powers = dimension.iter();
    powers
        .map(|(base, exponent)| (base.to_owned(), json!(exponent.to_string())))
        .collect()
}
