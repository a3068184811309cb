//! All that `fmu-check` and `ssp-check` have in common.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ArgMatches, Args, Command, CommandFactory, Error, FromArgMatches, ValueHint};
use unitcheck_config::Project;
use unitcheck_driver::{Copying, Environment, Request, Session, Subject};
use unitcheck_report::{Progress, Report};

use crate::{Options, Setup, Shell, Tool, completions, expand_wildcards};

/// The arguments of a validator, to flatten into its own.
#[derive(Args, Clone, Debug)]
#[command(about = None, long_about = None, arg_required_else_help = true)]
pub struct Validator {
    // First, since each field takes its argument out of the matches.
    #[command(flatten)]
    order: Order,

    /// Files to check, or folders to search
    #[arg(
        value_name = "PATH",
        value_hint = ValueHint::AnyPath,
        required_unless_present_any = ["completions", "config"],
    )]
    paths: Vec<PathBuf>,

    #[command(flatten)]
    pub setup: Setup,

    /// Write a repaired copy of the one PATH to OUT, taking unit names as the truth
    #[arg(long, value_name = "OUT", value_hint = ValueHint::AnyPath)]
    fix: Option<PathBuf>,

    /// Print a completion script for SHELL
    #[arg(long, value_name = "SHELL", exclusive = true)]
    completions: Option<Shell>,

    #[command(flatten)]
    pub options: Options,
}

/// Whether `--fix` stands before the paths, which a derive cannot tell.
#[derive(Clone, Debug)]
struct Order {
    fix_is_first: bool,
}

impl Args for Order {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}

impl FromArgMatches for Order {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, Error> {
        let fix_is_first = matches.index_of("fix") < matches.index_of("paths");
        Ok(Self { fix_is_first })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), Error> {
        Self::from_arg_matches(matches).map(|order| *self = order)
    }
}

impl Validator {
    /// What `--fix` asks for.
    pub fn copying<'a>(&'a self, session: &'a Session) -> Option<Copying<'a>> {
        Some(Copying {
            input: session.request.paths.first()?,
            output: self.fix.as_ref()?,
            is_doubtful: self.order.fix_is_first,
        })
    }

    /// Finds the inputs, lets `work` check them, prints the report and gives the exit status.
    ///
    /// `Parser` is the tool's own parser, for its completions. `request` has its own flags.
    pub fn run<Parser: CommandFactory>(
        &self,
        tool: Tool,
        request: Request,
        work: impl FnOnce(&Session, &Project, &Progress) -> Report,
    ) -> ExitCode {
        if let Some(shell) = self.completions {
            return completions(shell, Parser::command());
        }
        let environment = Environment::of_process();
        let paths = expand_wildcards(&environment.files, &self.paths);
        if self.fix.is_some() && paths.len() != 1 {
            return crate::fail("`--fix` takes exactly one PATH, as in `PATH --fix OUT`");
        }
        let request = Request {
            subject: match tool {
                Tool::SspCheck => Subject::Systems,
                _ => Subject::Fmus,
            },
            paths,
            config: self.setup.config.clone(),
            libraries: self.setup.libraries.clone(),
            ..request
        };
        let session = Session::new(request, environment);
        let work = |project: &Project, progress: &Progress| work(&session, project, progress);
        let report = self.options.check(session.project(), work);
        self.options.print(&report, &self.options.view(tool))
    }
}
