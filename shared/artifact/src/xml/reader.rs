use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use quick_xml::escape::{EscapeError, unescape};
use quick_xml::events::Event;
use quick_xml::events::attributes::{AttrError, Attributes};
use unitcheck_report::{Diagnostic, Rule};

use super::{Attribute, Document, Element, Tag};
use crate::{Cause, Error, limits};

/// Yields a document's start tags in order, and checks that it is well formed on the way.
pub struct Reader<'a> {
    document: &'a Document,
    events: quick_xml::Reader<&'a [u8]>,
    origin: usize,
    /// The start tags of the elements that are open.
    open: Vec<Range<usize>>,
    has_root: bool,
    prefixes: Prefixes<'a>,
}

#[derive(Default)]
struct Prefixes<'a> {
    /// The declarations in scope, each with the depth of its element.
    scope: Vec<(&'a str, usize)>,
    counts: HashMap<&'a str, usize>,
    /// The first use of each prefix that was not in scope.
    undeclared: BTreeMap<&'a str, usize>,
}

enum Step<'a> {
    Start(Tag<'a>),
    End,
    Finished,
}

impl<'a> Reader<'a> {
    pub fn new(document: &'a Document) -> Self {
        Self::starting_at(document, 0)
    }

    pub(super) fn starting_at(document: &'a Document, start: usize) -> Self {
        // The parser would drop a second byte-order mark without counting it.
        let text = document.text()[start..].trim_start_matches('\u{feff}');
        Self {
            document,
            events: quick_xml::Reader::from_str(text),
            origin: document.text().len() - text.len(),
            open: Vec::new(),
            has_root: false,
            prefixes: Prefixes::default(),
        }
    }

    /// The document's first tag.
    pub fn root(&mut self) -> Result<Tag<'a>, Error> {
        match self.step()? {
            Step::Start(tag) => Ok(tag),
            _ => Err(self.syntax(0..0, "the file holds no element")),
        }
    }

    /// The next child of `parent`, passing over what is left of the one before.
    /// Do not call it again once it has returned `None`.
    pub fn child_of(&mut self, parent: &Tag) -> Result<Option<Tag<'a>>, Error> {
        while !parent.is_empty && self.open.len() > parent.depth {
            match self.step()? {
                Step::Start(tag) if tag.depth == parent.depth + 1 => return Ok(Some(tag)),
                Step::Finished => break,
                _ => {}
            }
        }
        Ok(None)
    }

    /// The whole element whose start tag was read last.
    pub fn subtree(&mut self, tag: Tag<'a>) -> Result<Element<'a>, Error> {
        let mut children = Vec::new();
        while let Some(child) = self.child_of(&tag)? {
            children.push(self.subtree(child)?);
        }
        children.shrink_to_fit();
        Ok(Element {
            tag,
            children,
            end: self.position(),
        })
    }

    /// Reads to the end, and returns a warning for each undeclared prefix.
    pub fn finish(mut self) -> Result<Vec<Diagnostic>, Error> {
        while !matches!(self.step()?, Step::Finished) {}
        let warnings = self.prefixes.undeclared.iter().map(|(prefix, &start)| {
            let span = self.document.source().span(start..start + prefix.len());
            let message = format!("the XML prefix `{prefix}` is used without being declared");
            Diagnostic::new(Rule::Namespace, span, message)
                .subject(*prefix)
                .note("a parser that heeds namespaces refuses this file")
                .help(format!("add `xmlns:{prefix}=\"...\"` to the root element"))
        });
        Ok(warnings.collect())
    }

    fn position(&self) -> usize {
        self.origin + self.events.buffer_position() as usize
    }

    fn step(&mut self) -> Result<Step<'a>, Error> {
        loop {
            let start = self.position();
            let event = self
                .events
                .read_event()
                .map_err(|error| self.broken(error))?;
            let range = start..self.position();
            match event {
                Event::Start(tag) => return self.start(range, tag.name().0.len(), false),
                Event::Empty(tag) => return self.start(range, tag.name().0.len(), true),
                Event::End(_) => {
                    self.open.pop();
                    return Ok(Step::End);
                }
                Event::Text(_) if self.open.is_empty() => self.refuse_loose_text(range)?,
                Event::Eof => {
                    let Some(unclosed) = self.open.pop() else {
                        return Ok(Step::Finished);
                    };
                    return Err(
                        self.syntax(unclosed, "the file ends before this element is closed")
                    );
                }
                _ => {}
            }
        }
    }

    fn refuse_loose_text(&self, range: Range<usize>) -> Result<(), Error> {
        // Old tools pad a file with zeros or end it with Ctrl-Z.
        let is_loose = |c: char| !c.is_whitespace() && !matches!(c, '\0' | '\x1a');
        match self.document.text()[range.clone()]
            .find(is_loose)
            .map(|at| range.start + at)
        {
            Some(at) => Err(self.syntax(at..at + 1, "there is text outside the root element")),
            None => Ok(()),
        }
    }

    fn start(
        &mut self,
        range: Range<usize>,
        name_length: usize,
        is_empty: bool,
    ) -> Result<Step<'a>, Error> {
        let depth = self.open.len();
        if depth >= limits::XML_DEPTH {
            return Err(self.document.error(Cause::XmlTooDeep));
        }
        if depth == 0 && std::mem::replace(&mut self.has_root, true) {
            return Err(self.syntax(range, "there is a second root element"));
        }
        let content = &self.document.text()[range.start + 1..range.end - 1 - usize::from(is_empty)];
        let qualified = &content[..name_length];
        let (prefix, name) = qualified.split_at(colon(qualified).map_or(0, |at| at + 1));
        let attributes = self.attributes(content, name_length)?;
        if !is_empty {
            self.open.push(range.clone());
        }
        let tag = Tag {
            document: self.document,
            name,
            prefix,
            attributes,
            range,
            depth,
            is_empty,
        };
        self.prefixes.visit(&tag);
        Ok(Step::Start(tag))
    }

    fn attributes(
        &self,
        content: &'a str,
        name_length: usize,
    ) -> Result<Vec<Attribute<'a>>, Error> {
        let mut attributes = Vec::new();
        for attribute in Attributes::new(content, name_length) {
            let attribute = attribute.map_err(|error| self.bad_attribute(content, error))?;
            let start = self.offset(&attribute.value);
            let value_range = start..start + attribute.value.len();
            let name = attribute.key.0;
            let range = self.offset(name)..value_range.end + 1;
            let value = self.unescaped(value_range.clone())?;
            attributes.push(Attribute {
                name,
                value,
                range,
                value_range,
            });
        }
        Ok(attributes)
    }

    fn unescaped(&self, range: Range<usize>) -> Result<Cow<'a, str>, Error> {
        unescape(&self.document.text()[range.clone()]).map_err(|error| match error {
            EscapeError::UnrecognizedEntity(_, name) if !name.contains(' ') => self.syntax(
                range,
                format!("`&{name};` is an entity, and entities are never expanded"),
            ),
            EscapeError::InvalidCharRef(_) => {
                self.syntax(range, "a character reference is invalid")
            }
            _ => self.syntax(range, "a literal `&` must be written `&amp;`"),
        })
    }

    /// Where a slice of the document's text starts.
    fn offset(&self, slice: &str) -> usize {
        slice.as_ptr().addr() - self.document.text().as_ptr().addr()
    }

    fn bad_attribute(&self, content: &str, error: AttrError) -> Error {
        let (at, message) = match error {
            AttrError::ExpectedEq(at) => (at, "an attribute's name must be followed by `=`"),
            AttrError::ExpectedValue(at) => (at, "an attribute lacks its value"),
            AttrError::UnquotedValue(at) => (at, "an attribute's value must stand in quotes"),
            AttrError::ExpectedQuote(at, _) => (at, "an attribute's value lacks its closing quote"),
            AttrError::Duplicated(at, _) => (at, "an attribute is given twice"),
        };
        let at = self.offset(content) + at;
        self.syntax(at..at + 1, message)
    }

    fn broken(&self, error: quick_xml::Error) -> Error {
        let at = self.origin + self.events.error_position() as usize;
        let message = match error {
            quick_xml::Error::IllFormed(error) => error.to_string(),
            quick_xml::Error::Syntax(error) => error.to_string(),
            other => other.to_string(),
        };
        self.syntax(at..at + 1, message)
    }

    fn syntax(&self, range: Range<usize>, cause: impl std::fmt::Display) -> Error {
        let span = self.document.source().span(range);
        let fault = Diagnostic::new(Rule::SyntaxError, span, format!("broken XML: {cause}"));
        Error::Syntax(Box::new(fault))
    }
}

fn colon(name: &str) -> Option<usize> {
    name.bytes().position(|byte| byte == b':')
}

impl<'a> Prefixes<'a> {
    fn visit(&mut self, tag: &Tag<'a>) {
        while let Some((prefix, _)) = self.scope.pop_if(|(_, depth)| *depth >= tag.depth) {
            self.counts.entry(prefix).and_modify(|count| *count -= 1);
        }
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
            if let Some(prefix) = colon(name).map(|at| &name[..at])
                && !matches!(prefix, "xml" | "xmlns")
                && self.counts.get(prefix).is_none_or(|count| *count == 0)
            {
                self.undeclared.entry(prefix).or_insert(start);
            }
        }
    }
}
