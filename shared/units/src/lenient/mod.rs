//! The free-text unit names of FMUs and systems, with every meaning that each may have.
//!
//! A name is wrong only if every reading is, so a doubtful reading costs little. Taking a word for
//! a unit that it is not costs a false error, so names come from tables and are never guessed.

mod names;
mod parser;
mod tables;
mod tokens;

use crate::{Dimension, Scale, Unit, UnitSystem};

/// Longer text is prose, not a unit.
const MAX_LENGTH: usize = 200;
/// Text with more meanings than this says nothing.
const MAX_READINGS: usize = 64;
/// What a gauge pressure counts from: the standard atmosphere, or a round bar.
const AMBIENT: [f64; 2] = [101_325.0, 1e5];

pub(crate) fn readings(system: &UnitSystem, text: &str) -> Vec<Unit> {
    let found = match system.defined(text) {
        Some(unit) => vec![unit.clone()],
        None if text.len() > MAX_LENGTH => Vec::new(),
        None => read(system, &tokens::normalise(text)),
    };
    distinct(found)
        .into_iter()
        .map(|unit| unit.with_spelling(text))
        .collect()
}

/// The text in Modelica's grammar, if a rewriting of its likeliest reading is.
pub(crate) fn respell(system: &UnitSystem, text: &str) -> Option<String> {
    let likeliest = readings(system, text).into_iter().next()?;
    let means_the_same = |candidate: &String| {
        system
            .parse_plainly(candidate)
            .is_ok_and(|parsed| parsed.unknown.is_empty() && parsed.unit.equivalent(&likeliest))
    };
    let literal = parser::parse(&tokens::normalise(text))
        .into_iter()
        .filter_map(|term| term.respell(system));
    let shown = std::iter::once_with(|| {
        system.show(&likeliest.clone().without_spelling(), &Default::default())
    });
    literal.chain(shown).find(means_the_same)
}

/// The limit that keeps the text from being understood, if one does.
pub(crate) fn exceeded_limit(system: &UnitSystem, text: &str) -> Option<String> {
    let text = tokens::normalise(text);
    let strict = text.replace(['^', ' '], "").replace('*', ".");
    let fault = system
        .parse_plainly(&strict)
        .err()
        .filter(|fault| fault.is_limit)?;
    // The number in `ID12345` is a label.
    let mut words = text
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty());
    let is_unit = text.contains(['^', '(']) || words.all(|word| system.lookup(word).is_some());
    (is_unit && readings(system, &text).is_empty()).then_some(fault.message)
}

/// Whether this names a level such as `dB`, `dBm`, `dB(A)` or `Np/m`. A level is a logarithm, so no
/// factor relates it to anything.
pub fn is_logarithmic(text: &str) -> bool {
    const LEVELS: [&str; 7] = ["Np", "neper", "decibel", "bel", "phon", "sone", "db"];
    text.split(|c: char| !c.is_alphabetic()).any(|word| {
        let is_level = |level: &&str| level.eq_ignore_ascii_case(word.trim_end_matches('s'));
        word.starts_with("dB") && !["dBar", "dBq"].contains(&word) || LEVELS.iter().any(is_level)
    })
}

fn read(system: &UnitSystem, text: &str) -> Vec<Unit> {
    if let Some(units) = tables::phrase(text) {
        return units.to_vec();
    }
    if let Some(units) = qualified_pressure(system, text) {
        return units;
    }
    let mut units = match rate_in_capitals(text) {
        Some(rate) => expression(system, &rate),
        None => expression(system, text),
    };
    units.extend(units.first().and_then(as_revolutions));
    units
}

/// `KM/H` and `m/S2`, in lower case.
fn rate_in_capitals(text: &str) -> Option<String> {
    let (above, below) = text.split_once('/')?;
    let is_time = matches!(below, "S" | "H" | "S2" | "S^2");
    (is_time && tables::FLOWING.contains(&&*above.to_lowercase())).then(|| text.to_lowercase())
}

fn expression(system: &UnitSystem, text: &str) -> Vec<Unit> {
    let meanings = parser::parse(text)
        .into_iter()
        .map(|term| term.meanings(system));
    meanings
        .collect::<Option<Vec<_>>>()
        .unwrap_or_default()
        .concat()
}

/// `1/min` and `1/s` also stand for revolutions in that time.
fn as_revolutions(unit: &Unit) -> Option<Unit> {
    let per_second = Dimension::from_si([0, 0, -1, 0, 0, 0, 0, 0]).ok()?;
    let seconds = Scale::ONE.div(unit.scale());
    let is_speed =
        *unit.dimension() == per_second && (seconds.is_one() || seconds == Scale::from_f64(60.0)?);
    is_speed.then(|| unit.mul(&crate::catalogue::symbol("rev")?.unit).ok())?
}

/// `psia`, `barA`, `kPa(g)`, `bar abs`. Exporters give a gauge pressure its offset or leave it out.
fn qualified_pressure(system: &UnitSystem, text: &str) -> Option<Vec<Unit>> {
    let (stem, qualifier) = ["bar", "Bar", "psi", "PSI", "Pa"]
        .into_iter()
        .find_map(|name| {
            let end = text.find(name)? + name.len();
            Some(text.split_at(end)).filter(|(stem, _)| stem.chars().all(char::is_alphabetic))
        })?;
    let is_gauge = match qualifier
        .trim_matches([' ', '_', '(', ')'])
        .to_lowercase()
        .as_str()
    {
        "a" | "abs" | "absolute" | "d" | "diff" => false,
        "g" | "gauge" | "gage" | "rel" => true,
        _ => return None,
    };
    let plain = expression(system, stem).into_iter().next()?;
    let gauge = AMBIENT.map(|ambient| is_gauge.then(|| plain.clone().with_offset(ambient)));
    Some(gauge.into_iter().flatten().chain([plain]).collect())
}

fn distinct(units: Vec<Unit>) -> Vec<Unit> {
    let mut kept: Vec<Unit> = Vec::with_capacity(units.len());
    for unit in units {
        if !kept
            .iter()
            .any(|other| other.dimension() == unit.dimension() && other.equivalent(&unit))
        {
            kept.push(unit);
        }
    }
    kept
}
