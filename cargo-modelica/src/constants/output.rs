//! The answer of `cargo modelica constants`, for people and as JSON.

use std::io::{self, Write};

use serde_json::{Value, json};
use unitcheck_modelica::{Constant, ConstantTable};
use unitcheck_report::output::escape_controls;
use unitcheck_units::{Dimension, format_number};

use super::{Answer, Converted};
use crate::unit::exponents;

pub(super) fn human(answers: &[Answer], out: &mut dyn Write) -> io::Result<()> {
    let blocks: Vec<_> = answers.iter().map(lines).collect();
    let lines = blocks.join(&String::new());
    lines
        .iter()
        .try_for_each(|line| writeln!(out, "{}", escape_controls(line)))
}

/// The values that were asked for, or else all the constants.
fn lines(Answer { table, values }: &Answer) -> Vec<String> {
    let short = |name: &String| name.rsplit('.').next().unwrap_or(name).to_owned();
    let mut heading = vec![
        "dimension".to_owned(),
        table.bases.as_ref().map_or("value".to_owned(), short),
    ];
    heading.extend(
        table
            .to
            .iter()
            .flat_map(|to| [short(to), "factor".to_owned()]),
    );
    let mut lines = vec![table.package.clone()];
    if values.is_empty() {
        heading.insert(0, "constant".to_owned());
        lines.extend(aligned(heading, table.constants.iter().map(constant_row)));
        if !table.choices.is_empty() {
            let choices: Vec<_> = table.choices.iter().map(short).collect();
            lines.push(format!("records of base constants: {}", choices.join(", ")));
        }
    } else {
        lines.extend(aligned(heading, values.iter().map(value_row)));
    }
    lines
}

fn constant_row(constant: &Constant) -> [String; 5] {
    let unknown = || "?".to_owned();
    let number = |number: Option<f64>| number.map_or_else(unknown, format_number);
    [
        constant.name.clone(),
        constant
            .dimension
            .as_ref()
            .map_or_else(unknown, Dimension::to_string),
        number(constant.value),
        number(constant.converted),
        number(constant.factor()),
    ]
}

fn value_row(
    Converted {
        dimension,
        value,
        factor,
    }: &Converted,
) -> [String; 4] {
    [
        dimension.to_string(),
        format_number(*value),
        format_number(value * factor),
        format_number(*factor),
    ]
}

/// Only the columns that have a heading are kept.
fn aligned<const N: usize>(
    heading: Vec<String>,
    rows: impl Iterator<Item = [String; N]>,
) -> Vec<String> {
    let columns = heading.len();
    let rows: Vec<_> = std::iter::once(heading)
        .chain(rows.map(Vec::from))
        .collect();
    let width = |at: usize| {
        rows.iter()
            .map(|row| row[at].chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<_> = (0..columns).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells: Vec<_> = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell:width$}"))
            .collect();
        format!("  {}", cells.join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}

pub(super) fn json(answers: &[Answer], out: &mut dyn Write) -> io::Result<()> {
    let packages: Vec<_> = answers.iter().map(package).collect();
    writeln!(out, "{:#}", json!({"version": 1, "packages": packages}))
}

fn package(Answer { table, values }: &Answer) -> Value {
    let ConstantTable {
        package,
        bases,
        choices,
        ..
    } = table;
    let constants = table.constants.iter().map(|constant| {
        let mut object = quantity(constant.dimension.as_ref(), constant.value);
        object["name"] = json!(constant.name);
        if table.to.is_some() {
            object["converted"] = json!(constant.converted);
            object["factor"] = json!(constant.factor());
        }
        object
    });
    let mut object = json!({"name": package, "bases": bases, "choices": choices, "constants": Value::from_iter(constants)});
    if let Some(to) = &table.to {
        object["to"] = json!(to);
        object["values"] = values
            .iter()
            .map(
                |Converted {
                     dimension,
                     value,
                     factor,
                 }| {
                    let mut object = quantity(Some(dimension), Some(*value));
                    object["converted"] = json!(value * factor);
                    object["factor"] = json!(factor);
                    object
                },
            )
            .collect();
    }
    object
}

fn quantity(dimension: Option<&Dimension>, value: Option<f64>) -> Value {
    json!({"dimension": dimension.map(Dimension::to_string), "exponents": dimension.map(exponents), "value": value})
}
