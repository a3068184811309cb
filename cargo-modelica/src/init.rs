//! `cargo modelica init`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::ValueHint;
use unitcheck_cli::{Options, Tool, fail, print};
use unitcheck_config::{Config, Error, FILE_NAME};
use unitcheck_driver::{Environment, Files, Needed, Request, Session, Supply};
use unitcheck_report::output::{escape_controls, short_line};
use unitcheck_report::{Diagnostic, Report, Severity, Triage, paths};

const BASELINE: &str = "unitcheck-baseline.json";

#[derive(clap::Args)]
pub struct Args {
    /// Add a folder of Modelica libraries to the configuration (repeatable)
    #[arg(long = "lib", value_name = "DIR", value_hint = ValueHint::DirPath)]
    libraries: Vec<PathBuf>,
}

pub fn run(args: &Args) -> ExitCode {
    let (environment, options) = (Environment::of_process(), Options::default());
    let files = environment.files.clone();
    let refuse = |report: &Report| options.print(report, &options.view(Tool::Check));
    match existing(&files) {
        Ok(None) => {}
        Ok(Some(path)) => {
            return fail(format_args!(
                "`{}` is there already, and nothing was written; \
                 `cargo modelica check --write-baseline {BASELINE}` renews a baseline",
                path.display()
            ));
        }
        Err(fault) => return refuse(&Report::from(*fault)),
    }
    let mut session = Session::new(Request::default(), environment);
    let (needed, libraries) = match find_libraries(&mut session, &args.libraries) {
        Ok(found) => found,
        Err(fault) => return refuse(&Report::from(*fault)),
    };
    // The configuration counts before it is written, so that a failure leaves nothing behind.
    let text = configuration(&libraries);
    files.insert(FILE_NAME, text.as_bytes());
    let mut project = match session.project() {
        Ok(project) if project.inputs.is_empty() => return refuse(&project.inputs.report),
        Ok(project) => project,
        Err(fault) => return refuse(&Report::from(*fault)),
    };
    project.config.baseline = None;
    let mut report = options.check(Ok(project.clone()), |project, progress| {
        session.check(project, progress)
    });
    project.inputs.report = Report::new();
    if let Err(fault) = project.write_baseline(Path::new(BASELINE), &mut report) {
        return refuse(&Report::from(*fault));
    }
    if let Err(cause) = files.write(Path::new(FILE_NAME), text.as_bytes()) {
        return fail(format_args!("cannot write `{FILE_NAME}`: {cause}"));
    }
    let status = if report.exit_status() == 2 { 2 } else { 0 };
    print(status, |out| {
        (needed.iter())
            .try_for_each(|own| writeln!(out, "{}", escape_controls(&library(own, &files))))?;
        if needed.iter().any(|own| own.supply == Supply::Missing) {
            writeln!(
                out,
                "What needs a missing library is not checked. Add its folder to `libraries` in \
                 {FILE_NAME},\nthen run `cargo modelica check --write-baseline {BASELINE}`."
            )?;
        }
        outcome(&report, out)
    })
}

/// A configuration that holds here, or a file that would be overwritten.
fn existing(files: &Files) -> Result<Option<PathBuf>, Error> {
    let here = files.list(Path::new(""));
    let own = [FILE_NAME, BASELINE].into_iter();
    let mut own = own.filter(|name| {
        here.iter()
            .any(|child| child.name.eq_ignore_ascii_case(name))
    });
    match own.next() {
        Some(name) => Ok(Some(name.into())),
        None => Ok(Config::load(files, None, &[])?
            .paths()
            .last()
            .map(Path::to_owned)),
    }
}

/// What `uses` asks for, and the paths to list for that.
fn find_libraries(
    session: &mut Session,
    given: &[PathBuf],
) -> Result<(Vec<Needed>, Vec<String>), Error> {
    let files = session.files().clone();
    files.insert(FILE_NAME, "");
    session.request.libraries = given.to_vec();
    let needed = session.needed_libraries(&session.project()?);
    session.request.libraries.clear();
    let found = needed.iter().filter_map(|own| match &own.supply {
        Supply::Listed(path) => Some(path),
        _ => None,
    });
    let mut libraries = Vec::new();
    for path in given.iter().chain(found).map(|path| portable(path, &files)) {
        if !libraries.contains(&path) {
            libraries.push(path);
        }
    }
    Ok((needed, libraries))
}

/// Relative if it lies near, so that it holds in another checkout too.
fn portable(path: &Path, files: &Files) -> String {
    let path = files.absolute(path);
    match paths::relative(&path, files.current()) {
        far if far.starts_with("../../../") => paths::with_slashes(&path),
        same if same.is_empty() => ".".into(),
        near => near,
    }
}

fn configuration(libraries: &[String]) -> String {
    // A JSON string is a TOML string too.
    let libraries: Vec<_> = libraries
        .iter()
        .map(|path| serde_json::json!(path).to_string())
        .collect();
    let libraries = libraries.join(", ");
    format!(
        r#"# Settings of `cargo modelica check`, `fmu-check` and `ssp-check`.
version = 1

# Modelica libraries, or folders of them, that are used but not checked.
libraries = [{libraries}]

# Known findings, which are hidden. After mending some, renew it:
#   cargo modelica check --write-baseline {BASELINE}
baseline = "{BASELINE}"

# Files to leave out, as in .gitignore.
# exclude = ["Obsolete/"]

[rules]
# A probable bug fails the check, even if its rule only warns.
bug = "deny"
"#
    )
}

fn library(Needed { used, supply }: &Needed, files: &Files) -> String {
    let with_version = |version: &Option<String>| match version {
        Some(version) => format!("{} {version}", used.name),
        None => used.name.clone(),
    };
    let wanted = format!("{} uses {}", used.user, with_version(&used.wanted));
    let Some(found) = &used.found else {
        return format!("{wanted}: missing");
    };
    let (own, path) = (with_version(&found.version), portable(&found.path, files));
    match supply {
        Supply::Missing => format!("{wanted}: missing; `{path}` is {own}, which does not serve"),
        Supply::Installed => {
            format!("{wanted}: found {own} installed in `{path}`; other machines need it too")
        }
        _ => format!("{wanted}: found {own} in `{path}`"),
    }
}

fn outcome(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let findings = report.diagnostics.iter();
    let (unread, known): (Vec<_>, Vec<_>) =
        (findings.filter(|own| own.severity != Severity::Note)).partition(|own| own.fatal);
    let count = known.len();
    let ending = if count == 1 { "" } else { "s" };
    writeln!(
        out,
        "Wrote {FILE_NAME}, and {BASELINE} with {count} known finding{ending}."
    )?;
    let mut list = |heading: &str, findings: &[&Diagnostic]| {
        if !findings.is_empty() {
            writeln!(out, "\n{heading}")?;
        }
        (findings.iter()).try_for_each(|finding| writeln!(out, "  {}", short_line(finding)))
    };
    let bugs = known
        .into_iter()
        .filter(|own| own.triage == Some(Triage::Bug));
    list(
        "These are probable bugs, which the baseline now hides:",
        &Vec::from_iter(bugs),
    )?;
    list(
        "These fail every check until they are mended, or listed under `exclude`:",
        &unread,
    )?;
    writeln!(
        out,
        "\nCommit both files. `cargo modelica check` now fails only on new findings."
    )
}
