use std::borrow::Cow;
use std::ops::Range;

use unitcheck_report::{Diagnostic, Rule, Span};

use super::{Document, escape};
use crate::{Edit, ValueError, apply_edits, parse_boolean, parse_integer, parse_number};

/// A start tag with its attributes.
#[derive(Clone, Debug)]
pub struct Tag<'a> {
    pub document: &'a Document,
    /// Without its prefix.
    pub name: &'a str,
    /// With its colon, or empty.
    pub prefix: &'a str,
    pub attributes: Vec<Attribute<'a>>,
    /// From `<` to `>`.
    pub range: Range<usize>,
    /// The number of elements around it.
    pub depth: usize,
    /// Written as `<name/>`.
    pub is_empty: bool,
}

#[derive(Clone, Debug)]
pub struct Attribute<'a> {
    pub name: &'a str,
    /// With character references resolved, and each line break or tab as a space.
    pub value: Cow<'a, str>,
    /// From the name to the closing quote.
    pub range: Range<usize>,
    /// Between the quotes.
    pub value_range: Range<usize>,
}

impl<'a> Tag<'a> {
    pub fn span(&self) -> Span {
        self.document.source().span(self.range.clone())
    }

    #[inline]
    pub fn attribute(&self, name: &str) -> Option<&Attribute<'a>> {
        self.attributes
            .iter()
            .find(|attribute| attribute.name == name)
    }

    /// An attribute's value.
    #[inline]
    pub fn get(&self, name: &str) -> Option<&str> {
        self.attribute(name).map(|attribute| &*attribute.value)
    }

    /// The span of an attribute, or of the tag if it has none of that name.
    pub fn span_of(&self, name: &str) -> Span {
        let range = self
            .attribute(name)
            .map_or(&self.range, |attribute| &attribute.range);
        self.document.source().span(range.clone())
    }

    /// An attribute's value as a number. A malformed one goes to `faults` and counts as absent.
    #[inline]
    pub fn number(&self, name: &str, faults: &mut Vec<Diagnostic>) -> Option<f64> {
        self.parsed(name, parse_number, faults)
    }

    #[inline]
    pub fn integer(&self, name: &str, faults: &mut Vec<Diagnostic>) -> Option<i64> {
        self.parsed(name, parse_integer, faults)
    }

    #[inline]
    pub fn boolean(&self, name: &str, faults: &mut Vec<Diagnostic>) -> Option<bool> {
        self.parsed(name, parse_boolean, faults)
    }

    /// An attribute's value as `parse` reads it, with a `syntax-error` if it does not.
    #[inline]
    pub fn parsed<T>(
        &self,
        name: &str,
        parse: impl FnOnce(&str) -> Result<T, ValueError>,
        faults: &mut Vec<Diagnostic>,
    ) -> Option<T> {
        let attribute = self.attribute(name)?;
        parse(&attribute.value)
            .map_err(|error| faults.push(self.malformed(attribute, error)))
            .ok()
    }

    #[cold]
    fn malformed(&self, attribute: &Attribute, error: ValueError) -> Diagnostic {
        let Attribute { name, value, .. } = attribute;
        let shown: String = value.chars().take(40).collect();
        let message = format!("`{name}=\"{shown}\"` {error}");
        let mut fault = Diagnostic::new(Rule::SyntaxError, self.span_of(name), message)
            .group(format!("a value that {error}"));
        fault.subject = self.get("name").map(str::to_owned);
        match error {
            ValueError::DecimalComma(pointed) if may_group_thousands(value) => fault.help(format!(
                "write {pointed}, or {} if the comma marks thousands",
                value.trim().replace(',', "")
            )),
            ValueError::DecimalComma(pointed) => fault
                .help(format!(
                    "XML numbers have a decimal point in every locale: write {pointed}"
                ))
                .suggest(
                    self.document.source().span(attribute.value_range.clone()),
                    pointed,
                ),
            _ => fault,
        }
    }

    /// Changes an attribute's value, or adds the attribute after the others.
    pub fn set(&self, name: &str, value: &str) -> Edit {
        match self.attribute(name) {
            Some(attribute) => Edit::replace(attribute.value_range.clone(), escape(value)),
            None => Edit::insert(
                self.attributes_end(),
                format!(" {name}=\"{}\"", escape(value)),
            ),
        }
    }

    /// Removes an attribute and the space before it.
    pub fn unset(&self, name: &str) -> Option<Edit> {
        let range = &self.attribute(name)?.range;
        let start = self.document.text()[..range.start].trim_end().len();
        Some(Edit::replace(start..range.end, ""))
    }

    /// This tag's text with the edits made.
    pub fn edited(&self, edits: &[Edit]) -> Option<String> {
        apply_edits(self.document.text(), self.range.clone(), edits)
    }

    /// Shows this tag under a finding, with the edits made.
    pub fn suggest(&self, finding: Diagnostic, edits: &[Edit]) -> Diagnostic {
        match self.edited(edits) {
            Some(corrected) => finding.suggest(self.span(), corrected),
            None => finding,
        }
    }

    pub(super) fn attributes_end(&self) -> usize {
        let name_end = self.range.start + 1 + self.prefix.len() + self.name.len();
        self.attributes
            .last()
            .map_or(name_end, |attribute| attribute.range.end)
    }

    /// The line break and indentation before this tag; empty if it does not start its line.
    pub fn indentation(&self) -> &'a str {
        let before = &self.document.text()[..self.range.start];
        let line = before.trim_end_matches([' ', '\t']);
        let previous = line
            .strip_suffix("\r\n")
            .or_else(|| line.strip_suffix(['\r', '\n']));
        previous.map_or("", |previous| &before[previous.len()..])
    }
}

/// `1,000` and `101,325`, but not `0,001` or `3,6`.
fn may_group_thousands(numbers: &str) -> bool {
    let mut parts = numbers
        .split_whitespace()
        .filter_map(|number| number.split_once(','));
    parts.any(|(before, after)| {
        let before = before.trim_start_matches(['+', '-']);
        (1..=3).contains(&before.len()) && !before.starts_with('0') && after.len() == 3
    })
}
