//! `cargo modelica unit`.

mod output;

pub use output::exponents;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ValueEnum, ValueHint};
use unitcheck_cli::{Options, Tool, fail, print, status};
use unitcheck_config::Config;
use unitcheck_driver::Environment;
use unitcheck_report::Report;
use unitcheck_units::{Context, Conversion, Unit, UnitSystem};

#[derive(clap::Args)]
pub struct Args {
    /// A unit as Modelica or an FMU spells it, or a value and a unit: N.m, "lbf*ft", "20 degC"
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expression: String,

    /// Convert to this unit
    #[arg(long, value_name = "EXPR")]
    to: Option<String>,

    /// The form of the answer
    #[arg(long, value_enum, default_value = "human")]
    format: Format,

    /// Take unit definitions from this file, not the nearest unitcheck.toml or Cargo.toml
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    config: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Human,
    Json,
}

/// A unit as the user wrote it.
struct Written {
    text: String,
    /// Never empty. The one in use is first.
    readings: Vec<Unit>,
    /// The text in Modelica's grammar, if it can be put there.
    modelica: Option<String>,
}

struct Answer {
    value: Option<f64>,
    from: Written,
    to: Option<Written>,
    conversion: Option<Conversion>,
}

pub fn run(args: &Args) -> ExitCode {
    let system = match Config::load(
        &Environment::of_process().files,
        args.config.as_deref(),
        &[],
    ) {
        Ok(config) => config.units,
        Err(fault) => {
            let options = Options::default();
            return options.print(&Report::from(*fault), &options.view(Tool::Infer));
        }
    };
    let answer = match answer(&system, args) {
        Ok(answer) => answer,
        Err(message) => return fail(message),
    };
    let mismatch = answer.to.as_ref().filter(|_| answer.conversion.is_none());
    if let Some(to) = mismatch {
        report_mismatch(&system, answer.from.unit(), to.unit());
    }
    print(u8::from(mismatch.is_some()), |out| match args.format {
        Format::Human => output::human(&system, &answer, out),
        Format::Json => output::json(&system, &answer, out),
    })
}

fn answer(system: &UnitSystem, args: &Args) -> Result<Answer, String> {
    let (value, text) = split_value(args.expression.trim());
    let mut from = read(system, text)?;
    let mut to = args
        .to
        .as_deref()
        .map(|text| read(system, text.trim()))
        .transpose()?;
    let conversion = to.as_mut().and_then(|to| convert(&mut from, to));
    let numbers = conversion
        .into_iter()
        .chain([Conversion::to_base(from.unit())]);
    if numbers
        .into_iter()
        .any(|numbers| !numbers.factor.is_normal())
    {
        return Err(format!(
            "the factor of `{text}` is beyond the range of a 64-bit float"
        ));
    }
    Ok(Answer {
        value,
        from,
        to,
        conversion,
    })
}

/// The space tells `20 degC` from `1/min`.
pub fn split_value(text: &str) -> (Option<f64>, &str) {
    let split = text.split_once(' ').and_then(|(number, unit)| {
        let value = number
            .parse()
            .ok()
            .filter(|value: &f64| value.is_finite())?;
        Some((Some(value), unit.trim_start())).filter(|(_, unit)| !unit.starts_with(['/', '*']))
    });
    split.unwrap_or((None, text))
}

/// Modelica's reading comes first, and then those of the same text in an FMU.
fn read(system: &UnitSystem, text: &str) -> Result<Written, String> {
    let mut readings = system.readings(text);
    let modelica = match system.parse(text) {
        Ok(parsed) if parsed.unknown.is_empty() || readings.is_empty() => {
            for name in &parsed.unknown {
                status(format_args!(
                    "warning: nothing defines `{name}`, so it stands as a base of its own"
                ));
            }
            readings.retain(|other| {
                other.dimension() != parsed.unit.dimension() || !other.equivalent(&parsed.unit)
            });
            readings.insert(0, parsed.unit);
            Some(text.to_owned())
        }
        Err(error) if readings.is_empty() => {
            let column = text[..error.position].chars().count() + 1;
            return Err(format!(
                "`{text}` is not a unit: at character {column}, {error}"
            ));
        }
        _ => system.suggest(text),
    };
    Ok(Written {
        text: text.to_owned(),
        readings,
        modelica,
    })
}

/// Takes the likeliest readings that convert, and moves them to the front. Where turns are counted
/// (`Hz`, `rpm`), it prefers those that agree in radians, so that no factor of 2 pi is lost.
fn convert(from: &mut Written, to: &mut Written) -> Option<Conversion> {
    let is_turns = |written: &Written| {
        written.readings.len() > 1 && written.unit().dimension().radians() != 0.into()
    };
    let counts_turns = from.unit().radian_clash(to.unit()) || is_turns(from) || is_turns(to);
    let pairs = (0..from.readings.len()).flat_map(|a| (0..to.readings.len()).map(move |b| (a, b)));
    let (a, b, conversion) = pairs
        .filter_map(|(a, b)| {
            Some((
                a,
                b,
                Conversion::between(&from.readings[a], &to.readings[b])?,
            ))
        })
        .min_by_key(|(a, b, _)| {
            counts_turns && from.readings[*a].dimension() != to.readings[*b].dimension()
        })?;
    from.readings[..=a].rotate_right(1);
    to.readings[..=b].rotate_right(1);
    Some(conversion)
}

fn report_mismatch(system: &UnitSystem, from: &Unit, to: &Unit) {
    let context = Context::default();
    let (source, target) = (
        system.describe(from, &context),
        system.describe(to, &context),
    );
    status(format_args!(
        "error: cannot convert {source} to {target}: the dimensions differ"
    ));
    if let Some(help) = system.mismatch_help(from, to, &context) {
        status(format_args!("help: {help}"));
    }
}

impl Written {
    fn unit(&self) -> &Unit {
        &self.readings[0]
    }
}
