//! All that `fmu-check` and `ssp-check` have in common.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, CommandFactory, ValueHint};
use unitcheck_config::{Config, Error, Inputs, Kind, Project, Search};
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
    /// `Command` is the tool's own parser, for its completions.
    pub fn run<Command: CommandFactory>(
        &self,
        tool: Tool,
        work: impl FnOnce(&Project, &Progress) -> Report,
    ) -> ExitCode {
        if let Some(shell) = self.completions {
            return completions(shell, Command::command());
        }
        let kind = match tool {
            Tool::SspCheck => Kind::System,
            _ => Kind::Fmu,
        };
        let report = self.options.check(self.project(kind), work);
        self.options.print(&report, &self.options.view(tool))
    }

    fn project(&self, kind: Kind) -> Result<Project, Error> {
        let mut config = Config::load(self.setup.config.as_deref(), &self.paths)?;
        config.prepend_libraries(&self.setup.libraries)?;
        let (mut inputs, kinds) = (Inputs::default(), [kind]);
        if let ([], Some(root)) = (self.paths.as_slice(), config.root()) {
            inputs.add_configured(root, Search::of(&kinds), &config)?;
        }
        for path in &self.paths {
            inputs.add(path, Search::of(&kinds), &config);
        }
        Ok(Project::new(config, inputs, &kinds))
    }
}
