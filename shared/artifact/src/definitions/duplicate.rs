//! Names that are defined twice.

use std::ops::Range;

use rustc_hash::FxHashMap;
use unitcheck_report::{Diagnostic, Rule, Severity};
use unitcheck_units::{Accuracy, Conversion};

use super::{Definition, UnitTable};

fn agree(a: Conversion, b: Conversion) -> bool {
    a.check(b).finding == Accuracy::Right
}

impl UnitTable {
    /// What `unit`, which is not yet in the table, defines again.
    pub(super) fn duplicates(&self, unit: &Definition) -> Vec<Diagnostic> {
        let earlier = self.get(&unit.name);
        let mut findings = Vec::from_iter(earlier.map(|first| {
            let same = match (&first.base, &unit.base) {
                (Some(a), Some(b)) => {
                    a.dimension == b.dimension && agree(a.conversion, b.conversion)
                }
                (a, b) => a.is_none() && b.is_none(),
            };
            self.duplicate("unit", &unit.name, [&first.range, &unit.range], same)
        }));
        let inherited = earlier.into_iter().flat_map(|first| &first.display_units);
        let mut seen: FxHashMap<_, _> = inherited.map(|display| (&display.name, display)).collect();
        for display in &unit.display_units {
            let Some(first) = seen.insert(&display.name, display) else {
                continue;
            };
            let same = first.inverse == display.inverse
                && first
                    .conversion
                    .zip(display.conversion)
                    .is_none_or(|(a, b)| agree(a, b));
            // A repeated unit repeats its display units, which is no news.
            if !same || first.range.start > unit.range.start {
                findings.push(self.duplicate(
                    "display unit",
                    &display.name,
                    [&first.range, &display.range],
                    same,
                ));
            }
        }
        findings
    }

    fn duplicate(
        &self,
        kind: &str,
        name: &str,
        [first, again]: [&Range<usize>; 2],
        same: bool,
    ) -> Diagnostic {
        let (how, severity) = if same {
            ("alike", Severity::Warning)
        } else {
            ("differently", Severity::Error)
        };
        let message = format!("the {kind} `{name}` is defined twice, {how}");
        Diagnostic::new(Rule::DuplicateUnit, self.span(again), message)
            .severity(severity)
            .subject(name)
            .label(self.span(first), "first defined here")
            .help(if same {
                "merge the two"
            } else {
                "remove the wrong one, or rename it"
            })
            .group(format!("defined twice, {how}"))
    }
}
