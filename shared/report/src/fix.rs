//! The change to a source that mends a finding.

use std::ops::Range;

use serde::Serialize;

use crate::Span;

/// Text in place of a range of bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

impl Edit {
    pub fn replace(range: Range<usize>, text: impl Into<String>) -> Self {
        Self {
            range,
            text: text.into(),
        }
    }

    pub fn insert(at: usize, text: impl Into<String>) -> Self {
        Self::replace(at..at, text)
    }

    fn key(&self) -> (usize, usize, &str) {
        (self.range.start, self.range.end, &self.text)
    }
}

impl Ord for Edit {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.key().cmp(&other.key())
    }
}

impl PartialOrd for Edit {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

/// The part `within` of a text, with the edits made. Insertions at one place keep their order.
/// `None` if edits overlap, or lie outside.
pub fn apply_edits<'e>(
    text: &str,
    within: Range<usize>,
    edits: impl IntoIterator<Item = &'e Edit>,
) -> Option<String> {
    let mut edits: Vec<_> = edits.into_iter().collect();
    edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
    let mut edited = String::with_capacity(within.len());
    let mut copied = within.start;
    for edit in edits {
        edited.push_str(text.get(copied..edit.range.start)?);
        edited.push_str(&edit.text);
        copied = edit.range.end;
    }
    edited.push_str(text.get(copied..within.end)?);
    Some(edited)
}

/// Whether a fix may be made unseen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Applicability {
    /// The only right change: `--fix` makes it.
    Safe,
    /// A guess at what the author meant.
    Unsafe,
}

/// Edits to one source that are made together or not at all.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fix {
    span: Span,
    edits: Vec<Edit>,
    pub applicability: Applicability,
}

impl Fix {
    /// Writes `text` in place of `span`.
    pub fn replace(span: Span, text: impl Into<String>, applicability: Applicability) -> Self {
        Self {
            edits: vec![Edit::replace(span.range(), text)],
            span,
            applicability,
        }
    }

    /// Makes edits inside `span`, which is what a report shows. `None` if there are none, or if
    /// they overlap or lie outside.
    pub fn within(span: Span, edits: Vec<Edit>, applicability: Applicability) -> Option<Self> {
        apply_edits(span.source().text(), span.range(), &edits)?;
        (!edits.is_empty()).then_some(Self {
            span,
            edits,
            applicability,
        })
    }

    /// The place that holds all the edits.
    pub fn span(&self) -> &Span {
        &self.span
    }

    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// The text of [`span`](Self::span) once it is mended.
    pub fn replacement(&self) -> String {
        let text = self.span.source().text();
        apply_edits(text, self.span.range(), &self.edits).unwrap_or_default()
    }

    pub fn is_safe(&self) -> bool {
        self.applicability == Applicability::Safe
    }
}
