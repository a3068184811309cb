//! The symbols that Modelica unit strings may use, and the SI prefixes.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::{Exponent, SI_BASES, Scale, Unit, strict};

pub(crate) struct Prefix {
    pub symbol: &'static str,
    pub word: &'static str,
    pub ten: i32,
}

#[rustfmt::skip]
pub(crate) const PREFIXES: [Prefix; 24] = {
    const fn p(symbol: &'static str, word: &'static str, ten: i32) -> Prefix {
        Prefix { symbol, word, ten }
    }
    [
        p("k", "kilo", 3), p("m", "milli", -3), p("M", "mega", 6), p("u", "micro", -6),
        p("G", "giga", 9), p("n", "nano", -9), p("T", "tera", 12), p("p", "pico", -12),
        p("c", "centi", -2), p("h", "hecto", 2), p("da", "deca", 1), p("d", "deci", -1),
        p("P", "peta", 15), p("f", "femto", -15), p("E", "exa", 18), p("a", "atto", -18),
        p("Z", "zetta", 21), p("z", "zepto", -21), p("Y", "yotta", 24), p("y", "yocto", -24),
        p("R", "ronna", 27), p("r", "ronto", -27), p("Q", "quetta", 30), p("q", "quecto", -30),
    ]
};

/// SI units, which take prefixes, over the bases and the rows above them.
#[rustfmt::skip]
const SI: &[(&str, &str)] = &[
    ("g", "0.001 kg"), ("sr", "rad2"), ("Hz", "s-1"), ("N", "kg.m/s2"), ("Pa", "N/m2"),
    ("J", "N.m"), ("W", "J/s"), ("C", "A.s"), ("V", "W/A"), ("F", "C/V"), ("Ohm", "V/A"),
    ("S", "A/V"), ("Wb", "V.s"), ("T", "Wb/m2"), ("H", "Wb/A"), ("lm", "cd.sr"), ("lx", "lm/m2"),
    ("Bq", "s-1"), ("Gy", "J/kg"), ("Sv", "J/kg"), ("kat", "mol/s"), ("degC", "K + 273.15"),
];

/// Further units that take prefixes.
#[rustfmt::skip]
const PREFIXED: &[(&str, &str)] = &[
    ("l", "0.001 m3"), ("L", "l"), ("eV", "1.602176634e-19 J"), ("bar", "1e5 Pa"), ("var", "V.A"),
    ("VA", "V.A"), ("Wh", "3600 J"), ("Ah", "3600 C"), ("cal", "4.184 J"),
    ("Torr", "101325/760 Pa"),
];

/// Units that take no prefix: `Pa` and `cd` are no multiples of a year and a day.
#[rustfmt::skip]
const UNPREFIXED: &[(&str, &str)] = &[
    ("min", "60 s"), ("h", "3600 s"), ("d", "86400 s"), ("a", "365.25 d"), ("t", "1000 kg"),
    ("deg", "pi/180 rad"), ("rev", "2*pi rad"), ("r", "rev"), ("rpm", "rev/min"),
    ("degRk", "5/9 K"), ("degF", "degRk + 459.67"), ("debye", "1e-21/299792458 C.m"),
    ("ha", "1e4 m2"), ("atm", "101325 Pa"), ("mmHg", "133.322387415 Pa"),
    ("%", "0.01 1"), ("ppm", "1e-6 1"), ("ppb", "1e-9 1"),
    // Levels are logarithms of ratios. Libraries compute them from plain numbers.
    ("dB", "1"), ("Np", "1"), ("phon", "1"), ("sone", "1"),
    ("in", "0.0254 m"), ("ft", "12 in"), ("yd", "3 ft"), ("mi", "5280 ft"), ("mph", "mi/h"),
    ("lb", "0.45359237 kg"), ("lbm", "lb"), ("lbf", "9.80665 lb.m/s2"), ("psi", "lbf/in2"),
    ("gal", "231 in3"), ("cfm", "ft3/min"), ("gpm", "gal/min"), ("Btu", "1055.05585262 J"),
    ("hp", "550 ft.lbf/s"),
];

#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    pub unit: Unit,
    pub takes_prefixes: bool,
}

static SYMBOLS: LazyLock<FxHashMap<&str, Symbol>> = LazyLock::new(|| {
    let base = |name| {
        (
            name,
            Symbol {
                unit: Unit::base(name),
                takes_prefixes: name != "kg",
            },
        )
    };
    let mut symbols: FxHashMap<_, _> = SI_BASES.into_iter().map(base).collect();
    for (table, takes_prefixes) in [(SI, true), (PREFIXED, true), (UNPREFIXED, false)] {
        for (name, formula) in table {
            let unit = evaluate(formula, &|name| {
                symbols.get(name).map(|symbol| symbol.unit.clone())
            });
            let takes_prefixes = takes_prefixes && !unit.has_offset();
            symbols.insert(
                name,
                Symbol {
                    unit,
                    takes_prefixes,
                },
            );
        }
    }
    symbols
});

pub(crate) fn symbol(name: &str) -> Option<&'static Symbol> {
    SYMBOLS.get(name)
}

/// A symbol, or else a prefix and a symbol.
pub(crate) fn lookup(name: &str) -> Option<Unit> {
    symbol(name).map(|symbol| symbol.unit.clone()).or_else(|| {
        split_prefix(name).find_map(|(scale, stem)| {
            Some(
                symbol(stem)
                    .filter(|symbol| symbol.takes_prefixes)?
                    .unit
                    .scaled(scale),
            )
        })
    })
}

/// Every symbol beyond the bases, in the order of the tables.
pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    [SI, PREFIXED, UNPREFIXED]
        .into_iter()
        .flatten()
        .map(|(name, _)| *name)
}

/// Whether the name means the same in every Modelica tool, so that no library may redefine it.
pub(crate) fn is_reserved(name: &str) -> bool {
    const REQUIRED: [&str; 10] = [
        "min", "h", "d", "l", "L", "eV", "deg", "debye", "degF", "degRk",
    ];
    let is_si =
        |name: &str| SI_BASES.contains(&name) || SI.iter().any(|(symbol, _)| *symbol == name);
    let is_everyday_multiple =
        name.strip_prefix(['k', 'c', 'm', 'u']).is_some_and(is_si) && lookup(name).is_some();
    is_si(name) || is_everyday_multiple || REQUIRED.contains(&name)
}

/// Each way to split a prefix off `name`.
pub(crate) fn split_prefix(name: &str) -> impl Iterator<Item = (Scale, &str)> {
    PREFIXES.iter().filter_map(|prefix| {
        Some((
            Scale::power_of_ten(prefix.ten),
            name.strip_prefix(prefix.symbol)?,
        ))
    })
}

/// Reads a row of a built-in table: `[NUMBER ]UNIT[ + OFFSET]`, the offset counted in that unit.
pub(crate) fn evaluate(formula: &str, lookup: &dyn Fn(&str) -> Option<Unit>) -> Unit {
    let evaluated = || {
        let (rest, offset) = formula.split_once(" + ").unwrap_or((formula, "0"));
        let (number, expression) = rest.split_once(' ').unwrap_or(("1", rest));
        let parsed = strict::parse(expression, lookup)
            .ok()
            .filter(|parsed| parsed.unknown.is_empty())?;
        let unit = parsed.unit.scaled(constant(number)?);
        let offset = offset.parse::<f64>().ok()? * unit.scale().to_f64();
        Some(unit.with_offset(offset + parsed.unit.offset()))
    };
    evaluated().unwrap_or_else(|| panic!("the built-in formula `{formula}` is malformed"))
}

/// `2*pi`, `5/9`.
fn constant(text: &str) -> Option<Scale> {
    let product = |text: &str| {
        text.split('*').try_fold(Scale::ONE, |product, factor| {
            Some(product.mul(if factor == "pi" {
                Scale::PI
            } else {
                Scale::from_f64(factor.parse().ok()?)?
            }))
        })
    };
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    Some(product(above)?.mul(product(below)?.pow(Exponent::from(-1))))
}
