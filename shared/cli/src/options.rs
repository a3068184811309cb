//! The flags of every checking command, and the steps from a project to an exit status.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueEnum, ValueHint};
use unitcheck_config::{Error, Project};
use unitcheck_report::output::{self, Tool, Unfold, View};
use unitcheck_report::{Progress, Report, Span, guarded};

use crate::levels::{LevelFlags, unfold};
use crate::{Color, print, progress, status};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Human,
    Short,
    Json,
    Sarif,
    Github,
    Html,
}

impl Format {
    pub(crate) fn writer(self) -> fn(&Report, &View, &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Human => output::human,
            Self::Short => output::short,
            Self::Json => output::json,
            Self::Sarif => output::sarif,
            Self::Github => output::github,
            Self::Html => output::html,
        }
    }
}

/// Where the configuration and the libraries are.
#[derive(Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
pub struct Setup {
    /// Read this configuration file, not the nearest unitcheck.toml or Cargo.toml
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub config: Option<PathBuf>,

    /// Add a folder of Modelica libraries (repeatable)
    #[arg(long = "lib", value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub libraries: Vec<PathBuf>,
}

/// Levels, the baseline and the output.
#[derive(Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
pub struct Options {
    #[command(flatten)]
    levels: LevelFlags,

    /// Hide the known findings in FILE, so that only new ones fail
    #[arg(long, value_name = "FILE", help_heading = "Rules")]
    baseline: Option<PathBuf>,

    /// Record the present findings in FILE as known
    #[arg(long, value_name = "FILE", help_heading = "Rules")]
    write_baseline: Option<PathBuf>,

    /// The form of the report
    #[arg(long, value_enum, default_value_t, help_heading = "Output")]
    pub format: Format,

    /// Show these in full, however many there are: a code, a triage or `all`
    #[arg(
        long,
        value_name = "CODE",
        value_delimiter = ',',
        value_parser = unfold,
        help_heading = "Output"
    )]
    unfold: Vec<Unfold>,

    /// Count findings by rule and triage, and Modelica's scalars by where their units came from
    #[arg(long, help_heading = "Output")]
    stats: bool,

    /// Print findings only: no listing, summary or progress bar
    #[arg(long, short, help_heading = "Output")]
    pub quiet: bool,

    /// When to use colours
    #[arg(
        long,
        value_enum,
        default_value_t,
        value_name = "WHEN",
        help_heading = "Output"
    )]
    pub color: Color,
}

impl Options {
    /// Runs `work` on a project, under a progress bar, and applies levels and the baseline.
    ///
    /// A project that could not be loaded, and a panic, become findings.
    pub fn check(
        &self,
        project: Result<Project, Error>,
        work: impl FnOnce(&Project, &Progress) -> Report,
    ) -> Report {
        let checked = project.and_then(|project| self.try_check(project, work));
        checked.unwrap_or_else(|fault| Report::from(*fault))
    }

    fn try_check(
        &self,
        mut project: Project,
        work: impl FnOnce(&Project, &Progress) -> Report,
    ) -> Result<Report, Error> {
        let config = &mut project.config;
        config.stats = self.stats;
        config.levels = self.levels.0.clone();
        config.baseline = self.baseline.clone().or(config.baseline.take());
        let mut report = progress::with_bar(self.quiet, |progress| {
            let everything = || Span::file(".", None);
            guarded("the inputs", everything, || work(&project, progress))
        })?;
        if let Some(path) = &self.write_baseline {
            project.write_baseline(path, &mut report)?;
            if !self.quiet {
                status(format_args!("wrote the baseline `{}`", path.display()));
            }
        }
        project.finish(report)
    }

    /// How these flags show a report of `tool`.
    pub fn view(&self, tool: Tool) -> View {
        View {
            quiet: self.quiet,
            stats: self.stats,
            unfold: self.unfold.clone(),
            color: self.color.is_on(),
            current: std::env::current_dir().unwrap_or_default(),
            ..View::new(tool)
        }
    }

    /// Prints a report in the chosen format, and gives its exit status.
    pub fn print(&self, report: &Report, view: &View) -> ExitCode {
        let format = self.format.writer();
        print(report.exit_status(), |out| format(report, view, out))
    }
}
