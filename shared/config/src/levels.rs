//! Rule levels: `allow`, `warn` and `deny`.

use std::collections::BTreeMap;
use std::str::FromStr;

use serde::Deserialize;
use unitcheck_report::{Rule, Severity};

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
    Warnings,
}

impl FromStr for Target {
    type Err = String;

    fn from_str(code: &str) -> Result<Self, String> {
        if code == "warnings" {
            return Ok(Self::Warnings);
        }
        Rule::from_code(code).map(Self::Rule).ok_or_else(|| {
            let codes = Rule::ALL.iter().map(|rule| rule.code());
            match did_you_mean(code, codes.chain(["warnings"])) {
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
pub struct Levels(BTreeMap<Target, Level>);

impl Levels {
    pub fn set(&mut self, target: Target, level: Level) {
        self.0.insert(target, level);
    }

    /// A finding's severity under these levels; `None` is allowed. Its own rule outranks `warnings`.
    pub(crate) fn apply(&self, rule: Rule, severity: Option<Severity>) -> Option<Severity> {
        let as_warning = || {
            let level = self.0.get(&Target::Warnings);
            level.filter(|_| severity == Some(Severity::Warning))
        };
        match self.0.get(&Target::Rule(rule)).or_else(as_warning) {
            None => severity,
            Some(Level::Allow) => None,
            Some(Level::Warn) => Some(Severity::Warning),
            Some(Level::Deny) => Some(Severity::Error),
        }
    }
}
