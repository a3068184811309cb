//! `cargo modelica constants`.

mod output;

use std::process::ExitCode;

use unitcheck_cli::{Options, Tool, fail, print, status, status_report};
use unitcheck_driver::Subject;
use unitcheck_modelica::ConstantTable;
use unitcheck_report::Report;
use unitcheck_units::Dimension;

use crate::selection::Selection;
use crate::unit::Format;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    selection: Selection,

    /// Evaluate under this record of base constants [default: the one that the library declares]
    #[arg(long, value_name = "RECORD")]
    bases: Option<String>,

    /// Convert to this record of base constants
    #[arg(long, value_name = "RECORD")]
    to: Option<String>,

    /// Convert this value, a number and its dimension: "2.5 L/T" (repeatable)
    #[arg(
        long,
        value_name = "VALUE",
        requires = "to",
        allow_hyphen_values = true
    )]
    value: Vec<String>,

    /// The form of the answer
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
}

/// The constants of one package, and the values that were converted with them.
struct Answer {
    table: ConstantTable,
    values: Vec<Converted>,
}

struct Converted {
    dimension: Dimension,
    value: f64,
    factor: f64,
}

pub fn run(args: &Args) -> ExitCode {
    let (options, mut tables) = (Options::default(), Ok(Vec::new()));
    let session = args.selection.session(Subject::Modelica);
    let report = options.check(session.project(), |project, _| {
        let modelica = session.modelica(project);
        tables = modelica.constants(args.bases.as_deref(), args.to.as_deref());
        modelica.read_errors()
    });
    // A file that does not parse may have lost a constant or a modifier, so no value is certain.
    if report.exit_status() != 0 {
        return refuse(&options, &report);
    }
    let answers = tables.and_then(|tables| {
        tables
            .into_iter()
            .map(|table| answer(table, &args.value))
            .collect()
    });
    let answers: Vec<Answer> = match answers {
        Ok(answers) => answers,
        Err(message) => return fail(message),
    };
    print(0, |out| match args.format {
        Format::Human => output::human(&answers, out),
        Format::Json => output::json(&answers, out),
    })
}

fn refuse(options: &Options, report: &Report) -> ExitCode {
    let view = unitcheck_cli::View {
        quiet: true,
        color: false,
        ..options.view(Tool::Infer)
    };
    status_report(report, unitcheck_cli::Format::Human, &view);
    ExitCode::from(2)
}

fn answer(table: ConstantTable, values: &[String]) -> Result<Answer, String> {
    for constant in &table.constants {
        let lacking = [
            (constant.value, &table.bases, true),
            (constant.converted, &table.to, table.to.is_some()),
        ];
        for (_, bases, _) in lacking
            .iter()
            .filter(|(value, _, is_wanted)| *is_wanted && value.is_none())
        {
            let under = bases
                .as_ref()
                .map_or(String::new(), |bases| format!(" under `{bases}`"));
            status(format_args!(
                "warning: `{}` cannot be evaluated{under}",
                constant.name
            ));
        }
    }
    let values = values
        .iter()
        .map(|text| convert(&table, text))
        .collect::<Result<_, _>>()?;
    Ok(Answer { table, values })
}

fn convert(table: &ConstantTable, text: &str) -> Result<Converted, String> {
    let (value, dimension) = crate::unit::split_value(text.trim());
    let value =
        value.ok_or_else(|| format!("`{text}` is not a number, a space and a dimension"))?;
    let parsed = table.system.parse(dimension);
    let parsed = parsed.map_err(|error| format!("`{dimension}` is not a dimension: {error}"))?;
    if let Some(name) = parsed.unknown.first() {
        return Err(format!(
            "`{name}` is not a base of the unit system of `{}`",
            table.package
        ));
    }
    let dimension = parsed.unit.dimension().clone();
    let scaling = table.scaling(&dimension).ok_or_else(|| {
        format!(
            "the constants of `{}` do not say how `{dimension}` changes",
            table.package
        )
    })?;
    if !(value * scaling.factor).is_finite() {
        return Err(format!(
            "`{text}` comes out beyond the range of a 64-bit float"
        ));
    }
    for name in &scaling.exceptions {
        status(format_args!(
            "warning: `{name}` is in `{dimension}` too, but changes by another factor; use that for what it measures"
        ));
    }
    Ok(Converted {
        dimension,
        value,
        factor: scaling.factor,
    })
}
