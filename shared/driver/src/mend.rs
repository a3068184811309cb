//! `check --fix`: makes the fixes of Modelica findings in memory, until none is left.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use unitcheck_files::{Cause, Rewrite, compatible};
use unitcheck_report::paths::with_slashes;
use unitcheck_report::{Applicability, Diagnostic, Fix, Repair, Report, Rule, Span};

use crate::Session;

/// A fix can bring a further finding to light, so the check is repeated, at most this often.
const MAX_ROUNDS: usize = 10;

/// The new contents of files, which are not yet written.
#[derive(Default)]
pub struct Mended {
    files: BTreeMap<PathBuf, (Rewrite, Vec<Repair>)>,
    /// One finding for each file that cannot be changed.
    pub refusals: Vec<Diagnostic>,
    /// What is found in the new contents, if any are new.
    left: Option<Report>,
}

impl Session {
    /// Makes the fixes of `found`, and of what `check` finds then, that are as safe as `least`.
    /// Only the Modelica files under `inputs` change, and none on disk yet.
    pub fn mend(
        &self,
        found: &Report,
        inputs: &[PathBuf],
        least: Applicability,
        check: impl Fn() -> Report,
    ) -> Mended {
        let files = self.files();
        let inputs: BTreeSet<_> = inputs.iter().map(|input| files.real(input)).collect();
        let is_wanted = |fix: &Fix| {
            let source = fix.span().source();
            fix.applicability <= least
                && source.is_modelica()
                && source.entry().is_none()
                && (files.real(source.path()).ancestors()).any(|above| inputs.contains(above))
        };
        let (mut mended, mut left) = (Mended::default(), None);
        for _ in 0..MAX_ROUNDS {
            let findings = left.as_ref().unwrap_or(found).diagnostics.iter();
            let fixes = findings.filter_map(|finding| Some((finding.fix.as_ref()?, finding)));
            let fixes = compatible(fixes.filter(|(fix, _)| is_wanted(fix)));
            let changed = fixes.iter().filter(|fixes| mended.add(self, fixes));
            if changed.count() == 0 {
                break;
            }
            left = Some(check());
        }
        mended.files.keys().for_each(|path| files.remove(path));
        Mended { left, ..mended }
    }
}

impl Mended {
    /// Makes fixes to one file, and says whether it changed.
    fn add(&mut self, session: &Session, fixes: &[(&Fix, &Diagnostic)]) -> bool {
        let source = fixes[0].0.span().source();
        let path = source.path();
        let (mut rewrite, mut repairs) = match self.files.remove(path) {
            Some(earlier) => earlier,
            None => match Rewrite::of_source(session.files(), source, []) {
                Ok(rewrite) => (rewrite, Vec::new()),
                Err(cause) => {
                    self.refusals.push(refusal(path, &cause));
                    return false;
                }
            },
        };
        let fixes = fixes.iter().filter(|(fix, _)| rewrite.admits(fix));
        let fixes: Vec<_> = fixes.collect();
        match rewrite.then(fixes.iter().flat_map(|(fix, _)| fix.edits())) {
            Ok(both) => rewrite = both,
            Err(cause) => self.refusals.push(refusal(path, &cause)),
        }
        let is_refused = self.refusals.iter().any(|d| d.span.source().path() == path);
        repairs.extend(fixes.iter().map(|(fix, finding)| repair(fix, finding)));
        if is_refused {
            session.files().remove(path);
        } else {
            session.files().insert(path, rewrite.bytes());
            self.files.insert(path.to_owned(), (rewrite, repairs));
        }
        !fixes.is_empty()
    }

    pub fn rewrites(&self) -> impl Iterator<Item = &Rewrite> {
        self.files.values().map(|(rewrite, _)| rewrite)
    }

    /// Writes the files, and gives what is found in them now, with the list of changes.
    pub fn save(mut self, session: &Session, found: Report, check: impl Fn() -> Report) -> Report {
        let mut fixed = Vec::new();
        for (path, (rewrite, repairs)) in self.files {
            match rewrite.save(session.files()) {
                Ok(()) => fixed.extend(repairs),
                Err(cause) => self.refusals.push(refusal(&path, &cause)),
            }
        }
        let mut report = match self.refusals.is_empty() {
            true => self.left.unwrap_or(found),
            false => check(),
        };
        report.extend(self.refusals);
        report.sort();
        report.fixed = fixed;
        report
    }
}

fn repair(fix: &Fix, finding: &Diagnostic) -> Repair {
    let [old, new] = [fix.span().text(), &fix.replacement()]
        .map(|text| text.split_whitespace().collect::<Vec<_>>().join(" "));
    Repair {
        span: fix.span().clone(),
        subject: finding.subject.clone().unwrap_or_default(),
        message: format!("wrote `{new}` in place of `{old}`"),
    }
}

/// Says that a file cannot be changed, which gives exit status 2.
pub fn refusal(path: &Path, cause: &Cause) -> Diagnostic {
    let name = with_slashes(path);
    let message = format!("cannot write `{name}`, which is unchanged: {cause}");
    Diagnostic::new(Rule::UnreadableInput, Span::file(path, None), message)
}
