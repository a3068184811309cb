//! Rule levels: `allow`, `warn` and `deny`.

use std::collections::BTreeMap;
use std::str::FromStr;

use serde::Deserialize;
use unitcheck_report::{Diagnostic, Rule, Severity, Triage};

use crate::did_you_mean;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    Allow,
    Warn,
    Deny,
}

/// What a level is set for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "String")]
pub enum Target {
    Rule(Rule),
    Triage(Triage),
    Warnings,
}

impl FromStr for Target {
    type Err = String;

    fn from_str(code: &str) -> Result<Self, String> {
        if code == "warnings" {
            return Ok(Self::Warnings);
        }
        if let Some(triage) = Triage::ALL.into_iter().find(|kind| kind.name() == code) {
            return Ok(Self::Triage(triage));
        }
        Rule::from_code(code).map(Self::Rule).ok_or_else(|| {
            let codes = Rule::ALL.iter().map(|rule| rule.code());
            match did_you_mean(
                code,
                codes
                    .chain(Triage::ALL.map(Triage::name))
                    .chain(["warnings"]),
            ) {
                Some(meant) => format!("unknown rule `{code}`; did you mean `{meant}`?"),
                None => format!("unknown rule `{code}`; `cargo modelica explain` lists the rules"),
            }
        })
    }
}

impl TryFrom<String> for Target {
    type Error = String;

    fn try_from(code: String) -> Result<Self, String> {
        code.parse()
    }
}

/// The levels of one `rules` table, or of the command line.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(from = "BTreeMap<Target, Level>")]
pub struct Levels(Vec<(Target, Level)>);

/// A table has no order. A triage outranks a rule there, unless the rule is allowed.
impl From<BTreeMap<Target, Level>> for Levels {
    fn from(table: BTreeMap<Target, Level>) -> Self {
        let mut levels: Vec<_> = table.into_iter().collect();
        levels.sort_by_key(|entry| matches!(entry, (Target::Rule(_), Level::Allow)));
        Self(levels)
    }
}

impl Levels {
    /// Outranks what was set before.
    pub fn set(&mut self, target: Target, level: Level) {
        self.0.push((target, level));
    }

    pub(crate) fn names(&self, rule: Rule) -> bool {
        self.0
            .iter()
            .any(|(target, _)| *target == Target::Rule(rule))
    }

    fn last(&self, is_meant: impl Fn(Target) -> bool) -> Option<Level> {
        let last = self.0.iter().rfind(|(target, _)| is_meant(*target));
        last.map(|(_, level)| *level)
    }

    /// A finding's severity under these levels; `None` is allowed. Its rule and its triage outrank
    /// a denied `incomplete`, which outranks `warnings`.
    pub(crate) fn apply(
        &self,
        finding: &Diagnostic,
        severity: Option<Severity>,
    ) -> Option<Severity> {
        let triage = finding.triage.map(Target::Triage);
        let own =
            self.last(|target| target == Target::Rule(finding.rule) || Some(target) == triage);
        let as_warning = || {
            let level = self.last(|target| target == Target::Warnings);
            level.filter(|_| severity == Some(Severity::Warning))
        };
        let as_gap = self.last(|target| target == Target::Rule(Rule::Incomplete));
        let as_gap =
            as_gap.filter(|&level| level == Level::Deny && finding.rule.leaves_unchecked());
        match own.or(as_gap).or_else(as_warning) {
            None => severity,
            Some(Level::Allow) => None,
            Some(Level::Warn) => Some(Severity::Warning),
            Some(Level::Deny) => Some(Severity::Error),
        }
    }
}
