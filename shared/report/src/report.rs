//! The outcome of a check.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Serialize;

use crate::paths::with_slashes;
use crate::{Class, Connection, Diagnostic, Rule, Severity, Span, System, Triage, Variable};

/// What is known about the units of a class, or of everything checked. The worst sorts last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// Everything was checked, and agrees.
    #[default]
    Complete,
    /// No fault was found, but something could not be read, resolved or given a unit.
    Incomplete,
    /// Units contradict each other.
    Inconsistent,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Complete => "complete",
            Self::Incomplete => "incomplete",
            Self::Inconsistent => "inconsistent",
        }
    }
}

/// A kind of thing that the summary counts. Classes and connections are counted from their lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    ModelicaFile,
    Class,
    Equation,
    System,
    Fmu,
    Unit,
    Variable,
    Connection,
    Parameter,
}

impl Item {
    /// The singular and the plural.
    pub fn nouns(self) -> (&'static str, &'static str) {
        match self {
            Self::ModelicaFile => ("Modelica file", "Modelica files"),
            Self::Class => ("class", "classes"),
            Self::Equation => ("equation", "equations"),
            Self::System => ("system", "systems"),
            Self::Fmu => ("FMU", "FMUs"),
            Self::Unit => ("unit", "units"),
            Self::Variable => ("variable", "variables"),
            Self::Connection => ("connection", "connections"),
            Self::Parameter => ("parameter", "parameters"),
        }
    }
}

/// How many there are of each [`Item`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally(BTreeMap<Item, usize>);

impl Tally {
    pub fn add(&mut self, item: Item, count: usize) {
        if count > 0 {
            *self.0.entry(item).or_default() += count;
        }
    }

    pub fn get(&self, item: Item) -> usize {
        self.0.get(&item).copied().unwrap_or(0)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Item, usize)> + '_ {
        self.0.iter().map(|(&item, &count)| (item, count))
    }

    fn merge(&mut self, other: &Tally) {
        other.iter().for_each(|(item, count)| self.add(item, count));
    }
}

/// Findings, and an account of what was checked. Fill it in any order, and merge freely.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub diagnostics: Vec<Diagnostic>,
    /// Findings that a level or an annotation hides. A baseline does not call them gone.
    pub allowed: Vec<Diagnostic>,
    /// The Modelica classes, by name, that were switched off or checked only in part.
    pub skipped: Vec<(String, Span)>,
    /// Each [optional](Rule::is_optional) rule that was applied, with the file.
    pub ran: Vec<(Rule, PathBuf)>,
    pub connections: Vec<Connection>,
    pub systems: Vec<System>,
    pub classes: Vec<Class>,
    pub variables: Vec<Variable>,
    /// Those of `fmu-check --list`.
    pub listings: Vec<crate::Listing>,
    pub inferences: Vec<crate::Inference>,
    /// Those of `infer --write` or `--diff`, in the order of their places.
    pub edits: Vec<crate::SourceEdit>,
    /// What was checked, other than `classes` and `connections`.
    pub checked: Tally,
    /// What could not be checked, other than `connections`. Any makes the verdict incomplete.
    pub not_checked: Tally,
    /// What `not_checked` counts, by name, where no finding names it. Shown only on request.
    pub gaps: Vec<Diagnostic>,
    /// What an annotation or the configuration switched off.
    pub switched_off: Tally,
    /// Faults inside dependencies that are not among `diagnostics`.
    pub dependency_faults: usize,
    /// Equations in branches that their class's own parameters do not select.
    pub inactive_equations: usize,
    /// The rows of `--stats`, in the order shown. Rows of one name add up.
    pub stats: Vec<(String, usize)>,
    /// Findings that the baseline holds, and that are not among `diagnostics`.
    pub baselined: usize,
    /// What `--fix` wrote.
    pub repaired: Option<crate::Repaired>,
    /// What `check --fix` changed in the source.
    pub fixed: Vec<crate::Repair>,
    /// The verdict from before levels and a baseline changed the findings.
    settled: Option<Verdict>,
}

impl Report {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    /// Records an input that could not be read at all, which gives exit status 2.
    pub fn unreadable(&mut self, path: impl Into<PathBuf>, cause: impl std::fmt::Display) {
        let path = path.into();
        let message = format!("cannot read `{}`: {cause}", with_slashes(&path));
        let span = Span::file(path, None);
        self.push(Diagnostic::new(Rule::UnreadableInput, span, message));
    }

    pub fn merge(&mut self, other: Report) {
        self.diagnostics.extend(other.diagnostics);
        self.allowed.extend(other.allowed);
        self.skipped.extend(other.skipped);
        self.ran.extend(other.ran);
        self.connections.extend(other.connections);
        self.systems.extend(other.systems);
        self.classes.extend(other.classes);
        self.variables.extend(other.variables);
        self.listings.extend(other.listings);
        self.gaps.extend(other.gaps);
        self.inferences.extend(other.inferences);
        self.edits.extend(other.edits);
        self.checked.merge(&other.checked);
        self.not_checked.merge(&other.not_checked);
        self.switched_off.merge(&other.switched_off);
        self.dependency_faults += other.dependency_faults;
        self.inactive_equations += other.inactive_equations;
        self.fixed.extend(other.fixed);
        self.baselined += other.baselined;
        self.repaired = self.repaired.take().or(other.repaired);
        for (name, count) in other.stats {
            match self.stats.iter_mut().find(|row| row.0 == name) {
                Some(row) => row.1 += count,
                None => self.stats.push((name, count)),
            }
        }
        self.settled = self.settled.max(other.settled);
    }

    /// Puts everything in its one order, and drops what was found twice.
    pub fn sort(&mut self) {
        self.diagnostics.sort();
        self.diagnostics.dedup();
        self.allowed.sort();
        self.allowed.dedup();
        self.connections.sort_by(|a, b| {
            (&a.span, &a.system, &a.from, &a.to).cmp(&(&b.span, &b.system, &b.from, &b.to))
        });
        self.connections.dedup();
        self.systems.sort();
        self.systems.dedup();
        self.classes.sort();
        self.listings.sort_by(|a, b| a.span.cmp(&b.span));
        self.inferences.sort_by(|a, b| a.class.cmp(&b.class));
        // Stable: within a class, the order of declaration stays.
        self.variables.sort_by(|a, b| a.class.cmp(&b.class));
    }

    /// Fixes the verdict, so that hiding or promoting findings does not change it.
    pub fn settle(&mut self) {
        self.settled = Some(self.verdict());
    }

    pub(crate) fn is_settled(&self) -> bool {
        self.settled.is_some()
    }

    pub fn verdict(&self) -> Verdict {
        if let Some(verdict) = self.settled {
            return verdict;
        }
        let findings = self.diagnostics.iter().map(|diagnostic| {
            if diagnostic.fatal || diagnostic.rule.leaves_unchecked() {
                Verdict::Incomplete
            } else if diagnostic.severity == Severity::Error {
                Verdict::Inconsistent
            } else {
                Verdict::Complete
            }
        });
        let classes = self.classes.iter().map(|class| class.verdict);
        let gaps = (!self.all_not_checked().is_empty()).then_some(Verdict::Incomplete);
        let all = findings.chain(classes).chain(gaps);
        all.max().unwrap_or_default()
    }

    pub fn count(&self, severity: Severity) -> usize {
        let diagnostics = self.diagnostics.iter();
        diagnostics.filter(|d| d.severity == severity).count()
    }

    pub fn count_triaged(&self, triage: Triage) -> usize {
        let diagnostics = self.diagnostics.iter();
        diagnostics.filter(|d| d.triage == Some(triage)).count()
    }

    /// The rows of `--stats`: `stats`, then the findings by triage and by rule.
    pub fn all_stats(&self) -> Vec<(String, usize)> {
        let mut rules = BTreeMap::<_, usize>::new();
        for diagnostic in &self.diagnostics {
            *rules.entry(diagnostic.rule.code()).or_default() += 1;
        }
        let triages = Triage::ALL.map(|t| (format!("triage {}", t.name()), self.count_triaged(t)));
        let triages = triages.into_iter().filter(|(_, count)| *count > 0);
        let rules = rules.iter().map(|(code, n)| (format!("rule {code}"), *n));
        let own = self.stats.iter().cloned();
        own.chain(triages).chain(rules).collect()
    }

    /// `checked`, with the classes and the connections that were judged.
    pub fn all_checked(&self) -> Tally {
        let mut tally = self.checked.clone();
        tally.add(Item::Class, self.classes.len());
        tally.add(Item::Connection, self.judged_connections());
        tally
    }

    /// `not_checked`, with the connections that could not be judged.
    pub fn all_not_checked(&self) -> Tally {
        let mut tally = self.not_checked.clone();
        let unjudged = self.connections.len() - self.judged_connections();
        tally.add(Item::Connection, unjudged);
        tally
    }

    fn judged_connections(&self) -> usize {
        let connections = self.connections.iter();
        connections.filter(|c| c.status.is_judged()).count()
    }

    /// 2 if an input could not be checked at all, 1 if there are errors, otherwise 0.
    pub fn exit_status(&self) -> u8 {
        if self.diagnostics.iter().any(|diagnostic| diagnostic.fatal) {
            2
        } else {
            u8::from(self.count(Severity::Error) > 0)
        }
    }
}

impl From<Diagnostic> for Report {
    fn from(diagnostic: Diagnostic) -> Self {
        let mut report = Self::new();
        report.push(diagnostic);
        report
    }
}

impl Extend<Diagnostic> for Report {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        self.diagnostics.extend(diagnostics);
    }
}

impl FromIterator<Report> for Report {
    fn from_iter<I: IntoIterator<Item = Report>>(reports: I) -> Self {
        let mut all = Report::new();
        reports.into_iter().for_each(|report| all.merge(report));
        all
    }
}
