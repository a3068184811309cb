//! `[[fmu-units]]`: units for the variables of FMUs that declare none.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use toml::Spanned;
use unitcheck_report::Span;

use crate::scope::PathPatterns;
use crate::{ConfigFile, Error};

/// The keys as they are written. This is a stored format.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Entry {
    model: Option<Spanned<String>>,
    #[serde(default)]
    paths: Vec<Spanned<String>>,
    variables: BTreeMap<Spanned<String>, Spanned<String>>,
}

/// One table. It holds for the FMUs that meet each of its conditions, also outside its package:
/// a crate's FMU is built into the workspace's folder, and copied from there.
#[derive(Clone, Debug)]
pub struct FmuUnits {
    pub model: Option<String>,
    paths: Option<PathPatterns>,
    /// Its `model`, or else its first path.
    pub span: Span,
    /// The most specific first.
    pub variables: Vec<VariableUnit>,
}

#[derive(Clone, Debug)]
pub struct VariableUnit {
    /// A name, in which `*` stands for any text.
    pub pattern: String,
    /// Empty if it is yet to be filled in.
    pub unit: String,
    /// From the name to the unit.
    pub span: Span,
}

impl FmuUnits {
    pub(crate) fn new(file: &ConfigFile, entry: &Spanned<Entry>) -> Result<Self, Error> {
        let Entry {
            model,
            paths,
            variables,
        } = entry.get_ref();
        let Some(condition) = model.as_ref().or(paths.first()) else {
            return Err(file.error(entry.span(), "`fmu-units` needs `model` or `paths`"));
        };
        let variables = variables.iter().map(|(name, unit)| VariableUnit {
            pattern: name.get_ref().clone(),
            unit: unit.get_ref().trim().to_owned(),
            span: file.source.span(name.span().start..unit.span().end),
        });
        let mut variables: Vec<_> = variables.collect();
        variables.sort_by_key(|own| {
            (
                own.is_pattern(),
                Reverse(own.pattern.replace('*', "").len()),
            )
        });
        Ok(Self {
            model: model.as_ref().map(|name| name.get_ref().clone()),
            paths: PathPatterns::new(file, paths)?,
            span: file.source.span(condition.span()),
            variables,
        })
    }

    /// Whether it holds for the model of this name, whose description has this absolute path.
    pub fn covers(&self, model: &str, description: &Path) -> bool {
        self.model.as_ref().is_none_or(|name| name == model)
            && self
                .paths
                .as_ref()
                .is_none_or(|paths| paths.matches(description, false))
    }
}

impl VariableUnit {
    pub fn is_pattern(&self) -> bool {
        self.pattern.contains('*')
    }

    /// The name of an array also stands for its elements.
    pub fn matches(&self, name: &str) -> bool {
        let element = name
            .strip_suffix(']')
            .and_then(|open| open.rsplit_once('['));
        self.spells(name) || element.is_some_and(|(array, _)| self.spells(array))
    }

    fn spells(&self, name: &str) -> bool {
        let mut parts = self.pattern.split('*');
        let rest = parts.next().and_then(|first| name.strip_prefix(first));
        let (Some(rest), Some(last)) = (rest, parts.next_back()) else {
            return rest == Some("");
        };
        let skip = |rest: &'_ str, part| rest.find(part).map(|at| at + str::len(part));
        let middle = rest.strip_suffix(last);
        middle.is_some_and(|middle| {
            parts
                .try_fold(0, |at, part| Some(at + skip(&middle[at..], part)?))
                .is_some()
        })
    }
}
