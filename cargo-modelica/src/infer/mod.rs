//! `cargo modelica infer`.

mod write;

use std::process::ExitCode;

use unitcheck_cli::{Options, Tool};
use unitcheck_config::Project;
use unitcheck_driver::{Session, Subject};
use unitcheck_modelica::{ClassUnits, Modelica, VariableUnit};
use unitcheck_report::{Class, Diagnostic, Inference, Report, Rule, Severity, Span, Variable};

use crate::patch;
use crate::selection::Selection;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    selection: Selection,

    /// Only this class, by its full name or by an end of it that no other class has
    #[arg(long, value_name = "NAME")]
    class: Option<String>,

    /// Show the chain of equations behind this variable's unit
    #[arg(long, value_name = "VARIABLE", conflicts_with_all = ["write", "diff"])]
    why: Option<String>,

    /// Put the inferred units into the source
    #[arg(long)]
    write: bool,

    /// Show the edits of --write without making them
    #[arg(long, conflicts_with = "write")]
    diff: bool,

    #[command(flatten)]
    options: Options,
}

pub fn run(args: &Args) -> ExitCode {
    let session = args.selection.session(Subject::Modelica);
    let mut report = args.options.check(session.project(), |project, _| {
        infer(args, &session, project).unwrap_or_else(|fault| Report::from(*fault))
    });
    let view = args.options.view(Tool::Infer);
    if args.diff {
        let rewrites = write::rewrite(&mut report, session.files(), false);
        return patch::show(rewrites.iter(), &report, &args.options, &view);
    }
    args.options.print(&report, &view)
}

fn infer(args: &Args, session: &Session, project: &Project) -> Result<Report, Box<Diagnostic>> {
    let Some(place) = project
        .inputs
        .modelica
        .first()
        .map(|first| Span::file(first, None))
    else {
        return Ok(Report::new());
    };
    let modelica = session.modelica(project);
    let refusal = |message| {
        Box::new(
            Diagnostic::new(Rule::UnresolvedName, place.clone(), message)
                .severity(Severity::Error)
                .fatal(),
        )
    };
    let class = args
        .class
        .as_deref()
        .map(|class| full_name(&modelica, class))
        .transpose()
        .map_err(refusal)?;
    let mut report = modelica.findings(class.as_deref());
    let why = args.why.as_deref();
    let classes = match &class {
        _ if args.write || args.diff => Vec::new(),
        Some(class) => vec![
            modelica
                .units(class, why)?
                .ok_or_else(|| refusal(format!("there is no class `{class}` here")))?,
        ],
        None => modelica
            .all_units(why)
            .into_iter()
            .filter_map(|units| units.map_err(|failure| report.push(*failure)).ok())
            .collect(),
    };
    if args.write || args.diff {
        let (edits, failures) = modelica.plan_edits(class.as_deref());
        report.extend(failures);
        report.edits = edits;
        if args.write && report.exit_status() < 2 {
            write::rewrite(&mut report, session.files(), true);
        }
    } else {
        // The listing counts each class anew, with the variables of its components.
        report.classes.clear();
    }
    classes
        .into_iter()
        .for_each(|units| list(units, why, &mut report));
    match why {
        Some(variable) if report.variables.is_empty() => Err(refusal(format!(
            "there is no Real variable `{variable}` here"
        ))),
        _ => Ok(report),
    }
}

/// A name that is not the end of one class's name may still be that of a class in a library.
fn full_name(modelica: &Modelica<'_>, class: &str) -> Result<String, String> {
    let names = modelica.class_names();
    let ending = format!(".{class}");
    let matches: Vec<_> = names
        .iter()
        .filter(|name| name.ends_with(&ending))
        .collect();
    match matches[..] {
        _ if names.iter().any(|name| name == class) => Ok(class.to_owned()),
        [] => Ok(class.to_owned()),
        [only] => Ok(only.clone()),
        [first, second, ..] => Err(format!(
            "`{class}` names {} classes, such as `{first}` and `{second}`; give more of the name",
            matches.len()
        )),
    }
}

fn list(units: ClassUnits, why: Option<&str>, report: &mut Report) {
    let asked = why.map(|name| units.variable(name));
    let shown = match asked {
        Some(Some(variable)) => std::slice::from_ref(variable),
        Some(None) => return,
        None => &units.variables,
    };
    if units.is_truncated {
        let message = format!(
            "`{}` has more variables than the limit of 1,000,000; only {} are listed",
            units.name,
            shown.len()
        );
        report.push(
            Diagnostic::new(Rule::LimitExceeded, units.span.clone(), message).subject(&units.name),
        );
    }
    let with_unit = units
        .variables
        .iter()
        .filter(|variable| variable.unit.is_some())
        .count();
    report.classes.push(Class {
        name: units.name.clone(),
        verdict: units.verdict,
        variables: units.variables.len(),
        with_unit,
        span: units.span.clone(),
    });
    report
        .variables
        .extend(shown.iter().map(|variable| row(&units.name, variable)));
    let why = asked
        .flatten()
        .map(|variable| variable.why.iter().rev().cloned().collect())
        .unwrap_or_default();
    report.inferences.push(Inference {
        class: units.name,
        signature: units.signature,
        needed: units.needed,
        why,
    });
}

fn row(class: &str, variable: &VariableUnit) -> Variable {
    let unit = variable.unit.as_ref();
    Variable {
        class: class.to_owned(),
        name: variable.name.clone(),
        unit: unit.map(ToString::to_string),
        exponents: unit.map(|unit| {
            unit.dimension()
                .iter()
                .map(|(base, exponent)| (base.to_owned(), exponent.to_string()))
                .collect()
        }),
        factor: unit.map(|unit| unit.scale().to_f64()),
        offset: unit.map(unitcheck_units::Unit::offset),
        origin: variable.origin,
    }
}
