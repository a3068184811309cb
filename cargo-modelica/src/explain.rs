//! `cargo modelica explain`.

use std::io::{self, Write};
use std::process::ExitCode;

use unitcheck_cli::print;
use unitcheck_config::Target;
use unitcheck_report::Rule;

#[derive(clap::Args)]
pub struct Args {
    /// A rule's code, such as unit-mismatch
    #[arg(value_parser = str::parse::<Target>)]
    code: Option<Target>,
}

pub fn run(args: &Args) -> ExitCode {
    print(0, |out| match args.code {
        Some(Target::Rule(rule)) => {
            let level = rule.default_severity().name();
            write!(out, "{rule} ({level})\n\n{}", rule.explanation())
        }
        Some(Target::Triage(triage)) => writeln!(out, "{}: {}", triage.name(), triage.meaning()),
        _ => list(out),
    })
}

fn list(out: &mut dyn Write) -> io::Result<()> {
    for rule in Rule::ALL {
        let (code, level) = (rule.code(), rule.default_severity().name());
        writeln!(out, "{code:25} {level:8} {}", rule.summary())?;
    }
    Ok(())
}
