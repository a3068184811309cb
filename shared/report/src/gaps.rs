//! The findings of the rule `incomplete`, which name what was not checked.

use crate::{Connection, Diagnostic, Endpoint, Report, Rule, Span, Verdict};

impl Diagnostic {
    /// For [`Report::gaps`].
    pub fn gap(span: Span, subject: &str, cause: impl std::fmt::Display) -> Self {
        let message = format!("`{subject}` was not checked: {cause}");
        Self::new(Rule::Incomplete, span, message).subject(subject)
    }
}

impl Report {
    /// Makes a finding of each gap, unless the verdict is settled already.
    pub fn name_gaps(&mut self) {
        if self.is_settled() {
            return;
        }
        let mut gaps = std::mem::take(&mut self.gaps);
        let connections = self
            .connections
            .iter()
            .filter(|own| !own.status.is_judged());
        gaps.extend(connections.map(connection));
        let classes = self
            .classes
            .iter()
            .filter(|class| class.verdict == Verdict::Incomplete);
        gaps.extend(classes.map(|class| {
            let message = match class.variables - class.with_unit {
                0 => format!("`{}` was checked only in part", class.name),
                open => format!(
                    "`{}` leaves {open} of its {} variables without a unit",
                    class.name, class.variables
                ),
            };
            let finding = Diagnostic::new(Rule::Incomplete, class.span.clone(), message);
            finding
                .subject(&class.name)
                .group("an incomplete class")
                .help("`cargo modelica infer --class NAME` shows which units would settle the rest")
        }));
        let is_told = self
            .diagnostics
            .iter()
            .any(|own| own.rule.leaves_unchecked());
        if gaps.is_empty() && !is_told {
            gaps.extend(self.not_checked.iter().map(|(item, count)| {
                let message = format!("{} not checked: {count}", item.nouns().1);
                Diagnostic::new(Rule::Incomplete, Span::file(".", None), message)
            }));
        }
        let files = gaps.iter().map(|gap| gap.span.source().path().to_owned());
        self.ran.extend(files.map(|file| (Rule::Incomplete, file)));
        self.diagnostics.extend(gaps);
    }
}

fn connection(Connection { span, from, to, .. }: &Connection) -> Diagnostic {
    let bare = |end: &Endpoint| format!("`{}` has no unit", end.name());
    let cause = match (&from.unit, &to.unit) {
        (None, None) => "neither end has a unit".to_owned(),
        (None, _) => bare(from),
        (_, None) => bare(to),
        (Some(from), Some(to)) => format!("`{from}` and `{to}` cannot be compared"),
    };
    let subject = format!("{} -> {}", from.name(), to.name());
    Diagnostic::gap(span.clone(), &subject, cause).group("a connection that was not judged")
}
