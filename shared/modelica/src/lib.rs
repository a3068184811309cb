//! Unit inference and checking for Modelica. Internal to unitcheck, with no stable API.
//!
//! An instance passes through in one direction. `statements` lists what it holds, `constrain` turns
//! each statement into unit equations, `solve` makes a summary of them, `rules` judge that,
//! `triage` weighs a conflict, `explain` puts it into words, and `merge` joins those of one cause.

mod allowance;
mod cache;
mod check;
mod checker;
mod constrain;
mod converted;
mod declared;
mod definitions;
mod dormant;
mod editor;
mod env;
mod explain;
mod fault;
mod frame;
mod infer;
mod merge;
mod natural;
mod rules;
mod settings;
mod site;
mod solve;
mod statements;
mod stats;
mod summary;
mod triage;
mod workers;

use std::path::PathBuf;

use unitcheck_config::Config;
use unitcheck_files::Place;
use unitcheck_frontend::library::{self, Library};
use unitcheck_report::{Diagnostic, Progress, Report, SourceEdit, Span, guarded};
use unitcheck_syntax::ast::Name;

pub use editor::{Inferred, Meaning, allowance};
pub use infer::{ClassUnits, VariableUnit};
pub use natural::{Constant, ConstantTable, Scaling};
pub use unitcheck_frontend::library::{Parsed, Used};

use crate::explain::Spellings;
use crate::workers::with_deep_stacks;

/// Modelica inputs, and the libraries that they may use. Files are read when first needed.
pub struct Modelica<'c> {
    library: Library,
    config: &'c Config,
}

impl<'c> Modelica<'c> {
    /// `inputs` are `.mo` files and package folders.
    pub fn load(inputs: &[Place], config: &'c Config, parsed: &Parsed) -> Self {
        let library = with_deep_stacks(|| Library::new(inputs, config, parsed));
        Self { library, config }
    }

    pub fn of_paths(paths: &[PathBuf], config: &'c Config, parsed: &Parsed) -> Self {
        let inputs: Vec<_> = paths.iter().map(|path| config.files.place(path)).collect();
        Self::load(&inputs, config, parsed)
    }

    /// Checks every class of the inputs.
    pub fn check(&self, progress: &Progress) -> Report {
        with_deep_stacks(|| check::check(&self.library, self.config, None, progress))
    }

    /// What a check finds in one class or in all.
    pub fn findings(&self, class: Option<&str>) -> Report {
        with_deep_stacks(|| check::check(&self.library, self.config, class, &Progress::default()))
    }

    /// The files that were needed so far and could not be read or parsed.
    pub fn read_errors(&self) -> Report {
        let mut report = Report::new();
        check::add_read_errors(&self.library, self.config, &mut report);
        report
    }

    /// The libraries that the `uses` annotations of the inputs ask for, at any depth.
    pub fn uses(&self) -> Vec<Used> {
        with_deep_stacks(|| self.library.uses())
    }

    /// Whether this is the name of a top-level class that is no input.
    pub fn has_library(&self, name: &str) -> bool {
        let root = self.library.find(name, None);
        root.is_some() && self.library.input_roots().all(|own| own.entry.name != name)
    }

    /// The full names of the inputs' classes. This reads all the inputs.
    pub fn class_names(&self) -> Vec<String> {
        with_deep_stacks(|| {
            self.library
                .targets(self.config, &mut Report::new())
                .iter()
                .map(library::Target::name)
                .collect()
        })
    }

    /// The units in the class of this full name, in the inputs or else in a library. `Ok(None)` if
    /// there is none; an error is an internal one. `why` names a variable to explain.
    pub fn units(
        &self,
        class: &str,
        why: Option<&str>,
    ) -> Result<Option<ClassUnits>, Box<Diagnostic>> {
        let names = split_name(class);
        let find = || {
            let targets = self.library.targets(self.config, &mut Report::new());
            checker::with_checker(&self.library, self.config, |checker, _| {
                let in_input = self.library.input_roots().find_map(|root| {
                    let rest = names
                        .strip_prefix(&root.within[..])?
                        .strip_prefix(std::slice::from_ref(&root.entry.name))?;
                    checker.tree.class_below(root, rest)
                });
                let found = in_input.or_else(|| checker.tree.global_class(&names, None))?;
                infer::class_units(
                    checker,
                    found,
                    class.to_owned(),
                    &Spellings::new(&targets),
                    why,
                )
            })
        };
        with_deep_stacks(|| guarded(class, || Span::file(class, None), find))
    }

    /// The units in every class of the inputs.
    pub fn all_units(&self, why: Option<&str>) -> Vec<Result<ClassUnits, Box<Diagnostic>>> {
        with_deep_stacks(|| {
            let targets = self.library.targets(self.config, &mut Report::new());
            let spellings = Spellings::new(&targets);
            let all = workers::for_each(&self.library, self.config, &targets, |checker, target| {
                let class = checker.tree.class_below(target.root, &target.names)?;
                infer::class_units(checker, class, target.name(), &spellings, why)
            });
            all.into_iter().filter_map(Result::transpose).collect()
        })
    }

    /// The unit constants of the configured systems of natural units. `bases` and `to` name records
    /// of base constants. An error is the reason why there are none.
    pub fn constants(
        &self,
        bases: Option<&str>,
        to: Option<&str>,
    ) -> Result<Vec<ConstantTable>, String> {
        with_deep_stacks(|| {
            checker::with_checker(&self.library, self.config, |checker, _| {
                natural::tables(checker, bases, to)
            })
        })
    }

    /// The edits that would declare inferred units, in one class or in all; and any internal errors.
    pub fn plan_edits(&self, class: Option<&str>) -> (Vec<SourceEdit>, Vec<Diagnostic>) {
        with_deep_stacks(|| {
            let targets = self.library.targets(self.config, &mut Report::new());
            infer::plan(
                &self.library,
                self.config,
                &targets,
                &Spellings::new(&targets),
                |name| class.is_none_or(|class| class == name),
            )
        })
    }
}

/// Splits at the dots that are not inside a quoted name.
fn split_name(name: &str) -> Vec<Name> {
    let mut is_quoted = false;
    let parts = name.split(|character| {
        is_quoted ^= character == '\'';
        character == '.' && !is_quoted
    });
    parts.map(Name::from).collect()
}
