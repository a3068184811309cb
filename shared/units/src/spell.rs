//! Writing products of symbols in Modelica's grammar.

use num_traits::{One, Signed};

use crate::catalogue::{self, PREFIXES};
use crate::{Exponent, Scale, Unit, format_number};

/// A symbol and its exponent.
pub(crate) type Factor = (String, Exponent);

/// `kg.m2/(s3.A)`, `s-1` or `1`.
pub(crate) fn product<S: AsRef<str>>(factors: impl IntoIterator<Item = (S, Exponent)>) -> String {
    let (above, below): (Vec<_>, Vec<_>) = factors
        .into_iter()
        .partition(|(_, exponent)| exponent.is_positive());
    let join = |factors: &[(S, Exponent)], sign: i32| {
        let powers = factors
            .iter()
            .map(|(symbol, exponent)| power(symbol.as_ref(), exponent * sign));
        powers.collect::<Vec<_>>().join(".")
    };
    match (above.len(), below.len()) {
        (0, 0) => "1".to_owned(),
        (0, 1) if ["s", "m"].contains(&below[0].0.as_ref()) => join(&below, 1),
        (0, 1) => format!("1/{}", join(&below, -1)),
        (0, _) => format!("1/({})", join(&below, -1)),
        (_, 0) => join(&above, 1),
        (_, 1) => format!("{}/{}", join(&above, 1), join(&below, -1)),
        _ => format!("{}/({})", join(&above, 1), join(&below, -1)),
    }
}

fn power(symbol: &str, exponent: Exponent) -> String {
    if exponent.is_one() {
        symbol.to_owned()
    } else if exponent.is_integer() {
        format!("{symbol}{exponent}")
    } else {
        let sign = if exponent.is_negative() { "-" } else { "" };
        format!("{symbol}{sign}({})", exponent.abs())
    }
}

pub(crate) fn base_form(unit: &Unit) -> String {
    if unit.has_offset() {
        return with_offset(unit, base_form(&unit.clone().without_offset()));
    }
    let factors: Vec<Factor> = unit
        .dimension()
        .iter()
        .map(|(base, exponent)| (base.to_owned(), exponent))
        .collect();
    match rescale(&factors, unit.scale(), multiples_of_base) {
        Some((factors, _)) => product(factors),
        None => with_number(&factors, unit.scale()),
    }
}

/// The name of a temperature scale, or else the unit of its differences and the offset in bases.
pub(crate) fn with_offset(unit: &Unit, difference: String) -> String {
    let is_named =
        |name: &&str| catalogue::symbol(name).is_some_and(|symbol| symbol.unit.equivalent(unit));
    match ["degC", "degF"].into_iter().find(is_named) {
        Some(name) => name.to_owned(),
        None if unit.offset() < 0.0 => format!("{difference} - {}", format_number(-unit.offset())),
        None => format!("{difference} + {}", format_number(unit.offset())),
    }
}

pub(crate) fn with_number(factors: &[Factor], scale: Scale) -> String {
    match factors {
        [] => scale.to_string(),
        _ => format!("{scale} {}", product(factors.iter().cloned())),
    }
}

/// A symbol that can stand for another, how many times larger it is, and how unusual it looks.
pub(crate) struct Multiple {
    pub symbol: String,
    pub scale: Scale,
    pub oddness: u32,
}

/// Replaces at most two symbols by multiples of them, so that the product grows by `scale`.
/// Also gives how unusual the result looks.
pub(crate) fn rescale(
    factors: &[Factor],
    scale: Scale,
    multiples: impl Fn(&str) -> Vec<Multiple>,
) -> Option<(Vec<Factor>, u32)> {
    if scale.is_one() {
        return Some((factors.to_vec(), 0));
    }
    let mut options = Vec::new();
    for (index, (symbol, exponent)) in factors.iter().enumerate().take(8) {
        options.extend(multiples(symbol).into_iter().map(|multiple| Replacement {
            index,
            log: multiple.scale.pow(*exponent).log10(),
            oddness: 2 * multiple.oddness + u32::from(exponent.is_negative()),
            symbol: multiple.symbol,
        }));
    }
    let wanted = scale.log10();
    let fits = |log: f64| (log - wanted).abs() < 1e-10;
    let singles = options
        .iter()
        .filter(|option| fits(option.log))
        .map(|option| vec![option]);
    let pairs = options.iter().flat_map(|first| {
        let seconds = options
            .iter()
            .filter(|second| first.index < second.index && fits(first.log + second.log));
        seconds.map(move |second| vec![first, second])
    });
    let oddness =
        |chosen: &Vec<&Replacement>| chosen.iter().map(|option| option.oddness).sum::<u32>();
    let chosen = singles.chain(pairs).min_by_key(oddness)?;
    let mut factors = factors.to_vec();
    for option in &chosen {
        factors[option.index].0.clone_from(&option.symbol);
    }
    Some((factors, oddness(&chosen)))
}

struct Replacement {
    index: usize,
    symbol: String,
    log: f64,
    oddness: u32,
}

/// `symbol` with each prefix, where `symbol` is `ten` powers of ten larger than what it replaces.
pub(crate) fn prefixed(symbol: &str, ten: i32) -> impl Iterator<Item = Multiple> {
    PREFIXES.iter().map(move |prefix| Multiple {
        symbol: format!("{}{symbol}", prefix.symbol),
        scale: Scale::power_of_ten(prefix.ten + ten),
        oddness: match prefix.symbol {
            "k" | "m" => 2,
            "c" if symbol == "m" => 2,
            "M" | "u" | "G" | "n" if symbol != "s" || prefix.ten < 0 => 3,
            _ => 8,
        } + if symbol == "s" && prefix.ten > 0 {
            4
        } else {
            0
        },
    })
}

pub(crate) fn multiples_of_base(base: &str) -> Vec<Multiple> {
    let (stem, ten, others): (_, _, &[&str]) = match base {
        "kg" => ("g", -3, &["g", "t"]),
        "s" => (base, 0, &["h", "min", "d"]),
        "rad" => (base, 0, &["deg", "rev"]),
        "K" => (base, 0, &["degRk"]),
        "m" | "A" | "mol" | "cd" => (base, 0, &[]),
        _ => return Vec::new(),
    };
    let others = others.iter().filter_map(|name| {
        let scale = catalogue::symbol(name)?.unit.scale();
        Some(Multiple {
            symbol: (*name).to_owned(),
            scale,
            oddness: 2,
        })
    });
    others.chain(prefixed(stem, ten)).collect()
}
