//! Which namespace prefixes are used without being declared.

use std::collections::{BTreeMap, HashMap};

use unitcheck_report::{Diagnostic, Rule};

use super::{Document, Tag};

#[derive(Clone, Default)]
pub(super) struct Prefixes<'a> {
    /// The declarations in scope, each with the depth of its element.
    scope: Vec<(&'a str, usize)>,
    counts: HashMap<&'a str, usize>,
    /// The first use of each prefix that was not in scope.
    undeclared: BTreeMap<&'a str, usize>,
}

impl<'a> Prefixes<'a> {
    /// Ends the declarations of the elements before a new one at this depth.
    #[inline]
    pub fn leave(&mut self, depth: usize) {
        while let Some((prefix, _)) = self.scope.pop_if(|(_, declared)| *declared >= depth) {
            self.counts.entry(prefix).and_modify(|count| *count -= 1);
        }
    }

    pub fn visit(&mut self, tag: &Tag<'a>) {
        for prefix in tag
            .attributes
            .iter()
            .filter_map(|a| a.name.strip_prefix("xmlns:"))
        {
            self.scope.push((prefix, tag.depth));
            *self.counts.entry(prefix).or_default() += 1;
        }
        let names = tag
            .attributes
            .iter()
            .map(|attribute| (attribute.name, attribute.range.start));
        for (name, start) in std::iter::once((tag.prefix, tag.range.start + 1)).chain(names) {
            if let Some((prefix, _)) = name.split_once(':')
                && !matches!(prefix, "xml" | "xmlns")
                && self.counts.get(prefix).is_none_or(|count| *count == 0)
            {
                self.undeclared.entry(prefix).or_insert(start);
            }
        }
    }

    /// Takes over what was found in the text before.
    pub fn follow(&mut self, earlier: Self) {
        self.undeclared.extend(earlier.undeclared);
    }

    pub fn warnings(&self, document: &Document) -> Vec<Diagnostic> {
        let warnings = self.undeclared.iter().map(|(prefix, &start)| {
            let span = document.source().span(start..start + prefix.len());
            let message = format!("the XML prefix `{prefix}` is used without being declared");
            Diagnostic::new(Rule::Namespace, span, message)
                .subject(*prefix)
                .note("a parser that heeds namespaces refuses this file")
                .help(format!("add `xmlns:{prefix}=\"...\"` to the root element"))
        });
        warnings.collect()
    }
}
