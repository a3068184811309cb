//! The unit that a description gives: `"Speed [km/h]"`, `"Phase (deg)"`, `"Level in ppm"`.

use memchr::memchr3_iter;
use unitcheck_units::{Unit, UnitSystem};

use super::quantity;
use crate::words;

/// No unit is spelled longer.
const LONGEST: usize = 24;

/// Short spellings that are seldom anything but a unit. Others, such as `(T)`, `[m]` or `(A)`, are
/// often a symbol, a size or a label.
const CLEAR: &str = "% - °C °F ° pu mm cm km kg Pa Hz kW MW kJ kN kV mA Nm m2 m3 m² m³ ms";
/// Words and abbreviations that happen to be units too.
const PROSE: &str = "in at a min max sec second minute hour day days week year turn turns cycle cycles \
    rev grad gal lit bars stone grain rad rads pound ton tons fraction var cal mil amp arms foot feet \
    mole moles mol pascal newton henry gauss weber tesla stokes atmosphere degree kat nm fps cc";
/// What follows these is about another quantity.
const ASIDES: &str = "per vs versus function if when where with for over against times given e or";

pub(super) fn unit(description: &str) -> Option<Vec<Unit>> {
    let starts = |scale| Some((scale, description.strip_prefix(scale)?));
    if let Some((scale, rest)) = starts("Celsius").or_else(|| starts("Fahrenheit"))
        && rest.starts_with(" temperature")
        && !rest.contains(" to ")
    {
        return Some(UnitSystem::si().readings(scale));
    }
    let mut found = candidates(description)
        .filter_map(|(at, text)| Some((at, readings(text.trim(), &description[..at])?)));
    let (at, first) = found.next()?;
    // A table's columns, or the cases of a switch.
    if found.any(|(_, other)| !other[0].equivalent(&first[0])) {
        return None;
    }
    let before = description[..at].trim_end();
    let follows_number = before
        .rsplit([' ', '=', '('])
        .next()
        .is_some_and(|last| last.parse::<f64>().is_ok());
    let is_aside = before.contains([':', '=', ';'])
        || before.matches('(').count()
            > before.matches(')').count() + usize::from(before.ends_with('('))
        || words::of_text(before).any(|word| words::is_among(word, ASIDES))
            && !measures(before, &first);
    (!follows_number && !is_aside).then_some(first)
}

/// Where something that may be a unit starts, and its text.
fn candidates(description: &str) -> impl Iterator<Item = (usize, &str)> {
    memchr3_iter(b'[', b'(', b'i', description.as_bytes()).filter_map(|at| {
        let byte = description.as_bytes()[at];
        let is_word_start =
            || at == 0 || matches!(description.as_bytes()[at - 1], b' ' | b'(' | b',' | b'\n');
        let text = match byte {
            b'[' | b'(' => {
                let text = enclosed(&description[at..])?;
                // `x[m]` is an element and `f(T)` a call.
                (is_word_start() || byte == b'[' && text.contains('/')).then_some(text)?
            }
            b'i' if description[at..].starts_with("in ") && is_word_start() => {
                last_word(&description[at + 3..])?
            }
            _ => return None,
        };
        (text.len() <= LONGEST).then_some((at, text))
    })
}

/// The word that `text` starts with, if it ends a clause. `degrees Celsius` counts as one.
fn last_word(text: &str) -> Option<&str> {
    let from = ["degrees ", "degree "]
        .iter()
        .find(|first| text.starts_with(**first))
        .map_or(0, |first| first.len());
    let end = text
        .bytes()
        .skip(from)
        .position(|byte| byte.is_ascii_whitespace());
    let (word, rest) = text.split_at(end.map_or(text.len(), |end| from + end));
    let mut bare = word.trim_end_matches([',', ';', '.']);
    // `W/(m.K)` ends in its own parenthesis.
    if !bare.contains('(') {
        bare = bare.trim_end_matches(')');
    }
    // `in atm. pressure` goes on.
    let is_abbreviated = word.ends_with('.') && rest.trim_start().starts_with(char::is_lowercase);
    let ends_clause =
        bare.len() < word.len() && !is_abbreviated || rest.is_empty() || rest.starts_with(" (");
    (ends_clause && !bare.starts_with('[')).then_some(bare)
}

/// What stands between the bracket that `text` starts with and its partner.
fn enclosed(text: &str) -> Option<&str> {
    let mut depth = 0;
    let end = text.bytes().take(LONGEST + 2).position(|byte| {
        depth += i32::from(matches!(byte, b'(' | b'[')) - i32::from(matches!(byte, b')' | b']'));
        depth == 0
    })?;
    Some(&text[1..end])
}

fn readings(text: &str, before: &str) -> Option<Vec<Unit>> {
    // Numbers are sizes, ranges or sources; but `1/s` is a unit.
    let is_number =
        text.starts_with(|first: char| first.is_ascii_digit()) && !text.starts_with("1/");
    if is_number || text.contains([',', '=', ':', '_', '<', '>', '+']) {
        return None;
    }
    // Parsing is slow, and most parentheses hold words.
    let is_long = |word: &str| word.len() > 3;
    if !text.starts_with("deg")
        && !text.contains('/')
        && text.contains(' ')
        && words::of_text(text).any(is_long)
    {
        return None;
    }
    let letters = text.chars().filter(|next| next.is_alphabetic()).count();
    let is_clear = CLEAR.split(' ').any(|clear| clear == text)
        || words::is_among(text, "m/s 1/s w/k j/k k/w n/m w/m2 m3/s m3/h m/s2 p.u.")
        || letters > 2 && !words::is_among(text, PROSE) && !is_formula(text);
    if !is_clear {
        quantity::of(before)?;
    }
    let is_of_temperature = words::is_among(text, "deg degree degrees °")
        && words::of_text(before).any(|word| words::is_among(word, "temp*"));
    let readings = match is_of_temperature {
        true => ["degC", "K", "degF"]
            .map(|unit| crate::known(unit).with_spelling(text))
            .into(),
        false => UnitSystem::si().readings(text),
    };
    (!readings.is_empty() && (is_clear || measures(before, &readings))).then_some(readings)
}

/// `m*g*h` and `V/A/s` read as units, but each factor is one letter.
fn is_formula(text: &str) -> bool {
    text.contains('*') && words::of_text(text).all(|word| word.len() == 1)
}

/// Whether the quantity that the description starts with may have this unit.
fn measures(description: &str, readings: &[Unit]) -> bool {
    quantity::of(description)
        .is_some_and(|quantity| readings.iter().any(|unit| quantity.is_measured_in(unit)))
}
