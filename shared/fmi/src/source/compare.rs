//! One exported variable against its declaration.

use unitcheck_report::{Diagnostic, Rule, Severity};
use unitcheck_units::{
    Conversion, Dimension, Unit, UnitSystem, format_number, quantities_conflict,
};

use super::names::underived;
use super::{Declaration, Known};
use crate::repair::Assignment;
use crate::rules::with_caveats;
use crate::{Model, Variable};

pub(super) struct Pair<'a> {
    pub model: &'a Model,
    pub system: &'a UnitSystem,
    pub class: &'a Known,
    pub variable: &'a Variable,
    pub source: &'a Declaration,
}

impl Pair<'_> {
    /// Reports what differs or was lost, and returns what a repair may restore.
    pub fn compare(&self, findings: &mut Vec<Diagnostic>) -> Option<Assignment> {
        let mut restored = Assignment {
            reason: "as in its source".into(),
            ..Assignment::default()
        };
        match self.variable.unit() {
            Some(_) if !self.units_agree() => {
                findings.extend(self.other_unit());
                restored.unit = Some(self.source.unit.clone());
                return self.is_mislabelled_rate().then_some(restored);
            }
            Some(_) => {}
            // Exporters leave out the unit of a plain number.
            None if self.source.unit.is_one() => return None,
            None => {
                findings.push(self.lost_unit());
                restored.unit = self.is_writable().then(|| {
                    self.source
                        .unit
                        .clone()
                        .with_spelling(self.source.unit.to_string())
                });
                restored.unit.as_ref()?;
            }
        }
        // A lost unit is one finding, whatever was lost with it.
        let mut details = Vec::new();
        restored.display_unit = self.display_unit(&mut details);
        restored.relative = self.relative(&mut details);
        restored.quantity = self.quantity(&mut details);
        findings.extend(details.into_iter().filter(|detail| {
            restored.unit.is_none() || detail.severity == Severity::Error && !restored.relative
        }));
        let texts = [&restored.display_unit, &restored.quantity];
        (restored.unit.is_some() || texts.iter().any(|text| text.is_some()) || restored.relative)
            .then_some(restored)
    }

    /// The values of `der(x)` are in the unit of `x` over time's, whatever the exporter calls that.
    fn is_mislabelled_rate(&self) -> bool {
        let (name, order) = underived(&self.variable.name);
        let state = self.model.variable(&name).filter(|_| order > 0);
        let source = self
            .class
            .variable(&name)
            .and_then(|own| own.declaration.as_ref());
        let agrees = |(variable, source)| {
            Pair {
                variable,
                source,
                ..*self
            }
            .units_agree()
        };
        state.is_some()
            && state.zip(source).is_none_or(agrees)
            && self.variable.display_unit().is_none()
            && self.is_writable()
    }

    /// Returns the quantity that the export lost.
    fn quantity(&self, findings: &mut Vec<Diagnostic>) -> Option<String> {
        let name = &self.variable.name;
        let source = self
            .class
            .variable(name)?
            .quantity
            .as_ref()
            .filter(|own| !own.is_empty())?;
        let in_source = format!("declared with `quantity=\"{source}\"`");
        let Some(exported) = self.variable.quantity() else {
            findings.push(
                self.lost(&format!("its quantity `{source}`"), in_source)
                    .group("a lost quantity"),
            );
            return Some(source.clone());
        };
        findings.extend(quantities_conflict(exported, source).then(|| {
            let message =
                format!("`{name}` has the quantity `{exported}`, but its source has `{source}`");
            self.finding(message, in_source)
                .severity(Severity::Warning)
                .group("another quantity")
        }));
        None
    }

    fn finding(&self, message: String, in_source: String) -> Diagnostic {
        Diagnostic::new(
            Rule::SourceMismatch,
            self.model.span(self.variable),
            message,
        )
        .subject(&*self.variable.name)
        .label(self.source.span.clone(), in_source)
    }

    fn lost(&self, what: &str, in_source: String) -> Diagnostic {
        self.finding(
            format!("the export of `{}` lost {what}", self.variable.name),
            in_source,
        )
        .severity(Severity::Warning)
        .help("`fmu-check PATH --source SRC --fix OUT` restores it")
    }

    fn origin(&self) -> String {
        let how = if self.source.is_declared {
            "declared"
        } else {
            "inferred to be"
        };
        format!("{how} in `{}`", self.source.unit)
    }

    /// A wrong definition of the right name is the definition's fault, and has its own finding.
    fn units_agree(&self) -> bool {
        let source = &self.source.unit;
        let has_zero_point = self.source.has_zero_point;
        let fits = |unit: &Unit| {
            let way = Conversion::between(unit, source).map(|way| {
                if has_zero_point {
                    way
                } else {
                    way.without_offset()
                }
            });
            way.is_some_and(|way| !Conversion::IDENTITY.check(way).is_wrong())
        };
        self.variable.unit() == source.spelling()
            || self
                .model
                .unit_meaning(self.variable)
                .is_none_or(|meaning| meaning.readings().any(fits))
    }

    fn other_unit(&self) -> Option<Diagnostic> {
        let meaning = self.model.unit_meaning(self.variable)?;
        let (name, exported, source) = (&self.variable.name, &meaning.unit, &self.source.unit);
        let difference = match Conversion::between(source, exported) {
            Some(way) => format!("1 {source} is {} {exported}", format_number(way.apply(1.0))),
            None => format!(
                "the dimensions are `{}` and `{}`",
                exported.dimension(),
                source.dimension()
            ),
        };
        let (how, help) = match self.variable.own_unit() {
            None => (
                "configured to be",
                "correct the entry in `fmu-units`, or the source",
            ),
            Some(_) if self.is_mislabelled_rate() => (
                "exported",
                "`fmu-check PATH --source SRC --fix OUT` corrects it",
            ),
            Some(_) => ("exported", "export the FMU again from this source"),
        };
        let message =
            format!("`{name}` is {how} in `{exported}`, but its source has it in `{source}`");
        let finding = self
            .finding(message, self.origin())
            .note(difference)
            .help(help)
            .group(format!("`{exported}` in place of `{source}`"));
        // Some exporters write `-` or `1` for every variable that declares no unit.
        let is_placeholder = exported.is_one() && !self.source.is_declared;
        let severity = if is_placeholder {
            Severity::Warning
        } else {
            Severity::Error
        };
        Some(with_caveats(finding.severity(severity), [meaning]))
    }

    fn lost_unit(&self) -> Diagnostic {
        let (name, unit) = (&self.variable.name, &self.source.unit);
        let mut finding = self
            .lost(&format!("its unit `{unit}`"), self.origin())
            .group("a lost unit");
        if !self.source.is_declared {
            finding.message =
                format!("`{name}` is exported without a unit, but its source implies `{unit}`");
            finding = finding
                .help("`fmu-check PATH --source SRC --fix OUT` adds it")
                .group("an inferred unit");
        }
        match self.is_writable() {
            true => finding,
            false => finding.help("declare the unit in the source, and export the FMU again"),
        }
    }

    /// Whether the unit's name says in the FMU what it says in the source. An inferred `s-1`
    /// does not: it may stand for `Hz` or for `rad/s`. Nor does a temperature without a zero point.
    fn is_writable(&self) -> bool {
        let unit = &self.source.unit;
        let name = unit.to_string();
        let is_same = |reading: &Unit| reading.same_dimension(unit) && reading.same_scale(unit);
        let is_understood = match self.model.units.meaning(&name) {
            Some(meaning) => meaning.readings().any(is_same),
            None => self.source.is_declared,
        };
        let lacks_zero_point = *unit.dimension() == Dimension::base("K")
            && !self.source.has_zero_point
            && self.source.relative != Some(true);
        let is_vague = matches!(&*name, "s-1" | "1/s") || lacks_zero_point;
        is_understood && (self.source.is_declared || !is_vague)
    }

    fn display_unit(&self, findings: &mut Vec<Diagnostic>) -> Option<String> {
        let (name, source) = (&self.variable.name, self.source.display_unit.as_deref()?);
        let own_unit = self
            .variable
            .unit()
            .map_or_else(|| self.source.unit.to_string(), str::to_owned);
        let shown = self.variable.display_unit().unwrap_or(&own_unit);
        let (ours, theirs) = (self.system.readings(shown), self.system.readings(source));
        if shown == source
            || ours
                .iter()
                .any(|unit| theirs.iter().any(|other| unit.equivalent(other)))
        {
            return None;
        }
        let in_source = format!("declared with `displayUnit=\"{source}\"`");
        if self.variable.display_unit().is_some() {
            let message =
                format!("`{name}` has the display unit `{shown}`, but its source has `{source}`");
            let finding = self
                .finding(message, in_source)
                .help("export the FMU again from this source");
            findings.push(finding.group("another display unit"));
            return None;
        }
        let units = &self.model.units;
        let fits = units.has_display_unit(&own_unit, source) || units.can_define(&own_unit, source);
        // An exporter rightly drops a display unit that the unit does not convert to.
        findings.extend(fits.then(|| {
            self.lost(&format!("its display unit `{source}`"), in_source)
                .group("a lost display unit")
        }));
        fits.then(|| source.to_owned())
    }

    /// Returns whether the export lost `relativeQuantity`.
    fn relative(&self, findings: &mut Vec<Diagnostic>) -> bool {
        let Some(relative) = self
            .source
            .relative
            .filter(|&source| source != self.variable.is_relative())
        else {
            return false;
        };
        let [source, exported] = [relative, !relative].map(|is| {
            if is {
                "a difference"
            } else {
                "an absolute value"
            }
        });
        let message = format!(
            "`{}` is exported as {exported}, but is {source} in its source",
            self.variable.name
        );
        // Only a temperature has units with other zero points.
        let matters = *self.source.unit.dimension() == Dimension::base("K");
        let finding = self
            .finding(message, format!("declared as {source}"))
            .severity(if matters {
                Severity::Error
            } else {
                Severity::Warning
            })
            .note("an importer adds the offsets of units only to absolute values")
            .help(format!("write `relativeQuantity=\"{relative}\"`"))
            .group(format!("{exported} in place of {source}"));
        findings.push(finding);
        relative && self.variable.attributes.relative.is_none()
    }
}
