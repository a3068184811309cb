//! Finds where the text of an entry stands in a source.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use super::TEXT_LENGTH;
use crate::{Source, Span};

/// Sources without their white space, each made when it is first searched.
#[derive(Default)]
pub(super) struct Texts(HashMap<*const Source, Stripped>);

struct Stripped {
    text: String,
    /// For each byte of `text`, its place in the source.
    origins: Vec<usize>,
}

impl Stripped {
    fn new(source: &Source) -> Self {
        let (mut text, mut origins) = (String::new(), Vec::new());
        let chars = source.text().char_indices();
        for (at, c) in chars.filter(|(_, c)| !c.is_whitespace()) {
            text.push(c);
            origins.extend(at..at + c.len_utf8());
        }
        Self { text, origins }
    }
}

impl Texts {
    /// Each place in `within` that holds `text`. A text that was cut short runs to the next `;`.
    pub fn find(&mut self, text: &str, within: &Span) -> Vec<Range<usize>> {
        let source = within.source();
        let known = self.0.entry(Arc::as_ptr(source));
        let Stripped { text: all, origins } = known.or_insert_with(|| Stripped::new(source));
        let [start, end] = [within.range().start, within.range().end]
            .map(|at| origins.partition_point(|&origin| origin < at));
        if text.is_empty() {
            return Vec::new();
        }
        let is_cut = text.chars().count() == TEXT_LENGTH;
        let found = memchr::memmem::find_iter(&all.as_bytes()[start..end], text);
        let place = |at: usize| {
            let after = start + at + text.len();
            let rest = is_cut.then(|| all[after..].find(';')).flatten();
            origins[start + at]..origins[after + rest.unwrap_or(0) - 1] + 1
        };
        found.map(place).collect()
    }
}
