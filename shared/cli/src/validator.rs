//! All that `fmu-check` and `ssp-check` have in common.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, CommandFactory, ValueHint};
use unitcheck_config::Project;
use unitcheck_driver::{Environment, Request, Session, Subject};
use unitcheck_report::{Progress, Report};

use crate::{Options, Setup, Shell, Tool, completions};

/// The arguments of a validator, to flatten into its own.
#[derive(Args, Clone, Debug)]
#[command(about = None, long_about = None, arg_required_else_help = true)]
pub struct Validator {
    /// Files to check, or folders to search
    #[arg(
        value_name = "PATH",
        value_hint = ValueHint::AnyPath,
        required_unless_present_any = ["completions", "config"],
    )]
    pub paths: Vec<PathBuf>,

    #[command(flatten)]
    pub setup: Setup,

    /// Print a completion script for SHELL
    #[arg(long, value_name = "SHELL", exclusive = true)]
    completions: Option<Shell>,

    #[command(flatten)]
    pub options: Options,
}

impl Validator {
    /// Finds the inputs, lets `work` check them, prints the report and gives the exit status.
    ///
    /// `Command` is the tool's own parser, for its completions. `request` has its own flags.
    pub fn run<Command: CommandFactory>(
        &self,
        tool: Tool,
        request: Request,
        work: impl FnOnce(&Session, &Project, &Progress) -> Report,
    ) -> ExitCode {
        if let Some(shell) = self.completions {
            return completions(shell, Command::command());
        }
        let request = Request {
            subject: match tool {
                Tool::SspCheck => Subject::Systems,
                _ => Subject::Fmus,
            },
            paths: self.paths.clone(),
            config: self.setup.config.clone(),
            libraries: self.setup.libraries.clone(),
            ..request
        };
        let session = Session::new(request, Environment::of_process());
        let work = |project: &Project, progress: &Progress| work(&session, project, progress);
        let report = self.options.check(session.project(), work);
        self.options.print(&report, &self.options.view(tool))
    }
}
