use std::ops::Range;

use unitcheck_report::{Diagnostic, Rule};

use super::markup::Markup;
use super::prefixes::Prefixes;
use super::scan::{Malformed, Scanner};
use super::{Document, Element, Tag};
use crate::{Cause, Error, limits};

/// Yields a document's start tags in order, and checks that it is well formed on the way.
#[derive(Clone)]
pub struct Reader<'a> {
    document: &'a Document,
    scanner: Scanner<'a>,
    /// The name and the start tag of each element that is open.
    open: Vec<(&'a str, Range<usize>)>,
    has_root: bool,
    /// The document type, and whether it has declarations of its own.
    document_type: Option<(Range<usize>, bool)>,
    prefixes: Prefixes<'a>,
}

impl<'a> Reader<'a> {
    pub fn new(document: &'a Document) -> Self {
        Self::starting_at(document, 0)
    }

    pub(super) fn starting_at(document: &'a Document, at: usize) -> Self {
        let scanner = Scanner {
            text: document.text(),
            at,
            saw_prefix: false,
            flaw: None,
        };
        Self {
            document,
            scanner,
            open: Vec::new(),
            has_root: false,
            document_type: None,
            prefixes: Prefixes::default(),
        }
    }

    /// The document's first tag.
    pub fn root(&mut self) -> Result<Tag<'a>, Error> {
        self.next_tag(0)?
            .ok_or_else(|| self.syntax(Malformed(0..0, "the file holds no element".into())))
    }

    /// The next child of `parent`, passing over what is left of the one before.
    /// Do not call it again once it has returned `None`.
    #[inline]
    pub fn child_of(&mut self, parent: &Tag) -> Result<Option<Tag<'a>>, Error> {
        if parent.is_empty {
            return Ok(None);
        }
        loop {
            match self.next_tag(parent.depth + 1)? {
                Some(tag) if tag.depth > parent.depth + 1 => {}
                child => return Ok(child),
            }
        }
    }

    /// The whole element whose start tag was read last.
    pub fn subtree(&mut self, mut tag: Tag<'a>) -> Result<Element<'a>, Error> {
        let mut children = Vec::new();
        while let Some(child) = self.child_of(&tag)? {
            children.push(self.subtree(child)?);
        }
        children.shrink_to_fit();
        tag.attributes.shrink_to_fit();
        Ok(Element {
            tag,
            children,
            end: self.scanner.at,
        })
    }

    /// Reads to the end, and returns the faults that did not stop the reading.
    pub fn finish(mut self) -> Result<Vec<Diagnostic>, Error> {
        while self.next_tag(0)?.is_some() {}
        let mut findings = self.prefixes.warnings(self.document);
        findings.extend(self.scanner.flaw.take().map(|flaw| self.finding(flaw)));
        if let Some((range, true)) = self.document_type {
            let message = "the declarations in the document type were not read";
            let span = self.document.source().span(range);
            let finding = Diagnostic::new(Rule::Unsupported, span, message);
            findings.push(finding.note("they can give attributes such as `factor` a default"));
        }
        Ok(findings)
    }

    /// A reader for the same open element that starts at `at`, where a child of it may start.
    /// What it reads holds only if this reader then meets a child at that very byte.
    pub fn ahead(&self, at: usize) -> Self {
        let mut ahead = self.clone();
        ahead.scanner.at = at;
        ahead
    }

    /// Goes on from where a reader that was [`ahead`](Self::ahead) has stopped.
    pub fn catch_up(&mut self, ahead: Self) {
        let earlier = std::mem::replace(self, ahead);
        self.prefixes.follow(earlier.prefixes);
        self.scanner.flaw = earlier.scanner.flaw.or(self.scanner.flaw.take());
    }

    /// The next start tag, or `None` once fewer than `depth` elements are open or the file ends.
    fn next_tag(&mut self, depth: usize) -> Result<Option<Tag<'a>>, Error> {
        while self.open.len() >= depth {
            if !self.skip_text().map_err(|fault| self.syntax(fault))? {
                break;
            }
            let start = self.scanner.at - 1;
            let skipped = match self.scanner.peek() {
                Some(b'/') => self.end_tag(start),
                Some(b'!' | b'?') => self.skip_markup(start),
                _ if self.open.len() >= limits::XML_DEPTH => {
                    return Err(self.document.error(Cause::XmlTooDeep));
                }
                _ => {
                    return self
                        .start_tag(start)
                        .map(Some)
                        .map_err(|fault| self.syntax(fault));
                }
            };
            skipped.map_err(|fault| self.syntax(fault))?;
        }
        Ok(None)
    }

    /// Moves past the next `<`, and returns whether there is one.
    #[inline]
    fn skip_text(&mut self) -> Result<bool, Malformed> {
        self.scanner.skip_space();
        if self.scanner.eat(b'<') {
            return Ok(true);
        }
        let (from, rest) = (self.scanner.at, &self.scanner.text[self.scanner.at..]);
        let length = rest.find('<').unwrap_or(rest.len());
        self.scanner.at += length;
        let is_loose = |c: char| c > ' ' && c != '\u{feff}';
        match self.open.last() {
            None if rest[..length].contains(is_loose) => Err(Malformed(
                from..self.scanner.text.ceil_char_boundary(from + 1),
                "there is text outside the root element".into(),
            )),
            Some((_, tag)) if length == rest.len() => Err(Malformed(
                tag.clone(),
                "the file ends before this element is closed".into(),
            )),
            None if length > 0 => {
                let end = self.scanner.text.ceil_char_boundary(from + 1);
                self.scanner.flag(
                    from..end,
                    "an invisible character stands outside the root element",
                );
                Ok(self.scanner.eat(b'<'))
            }
            _ => {
                self.scanner
                    .check_text(from..from + length, self.document_type.is_some());
                Ok(self.scanner.eat(b'<'))
            }
        }
    }

    /// A comment, a declaration, a document type or character data.
    fn skip_markup(&mut self, start: usize) -> Result<(), Malformed> {
        let markup = self.scanner.markup(start)?;
        let range = start..self.scanner.at;
        let message = match markup {
            Markup::CharacterData if self.open.is_empty() => {
                "there is text outside the root element"
            }
            Markup::DocumentType { .. } if self.has_root || self.document_type.is_some() => {
                "a document type may stand only once, before the root element"
            }
            Markup::DocumentType { has_declarations } => {
                self.document_type = Some((range, has_declarations));
                return Ok(());
            }
            _ => return Ok(()),
        };
        Err(Malformed(range, message.into()))
    }

    #[inline]
    fn end_tag(&mut self, start: usize) -> Result<(), Malformed> {
        self.scanner.at += 1;
        let (name, _) = self.scanner.name()?;
        self.scanner.skip_space();
        if !self.scanner.eat(b'>') {
            return Err(self.scanner.expected("an end tag must end in `>`"));
        }
        let message = match self.open.pop() {
            Some((open, _)) if open == name => return Ok(()),
            Some((open, _)) => format!("expected `</{open}>`, but found `</{name}>`"),
            None => format!("`</{name}>` closes nothing"),
        };
        Err(Malformed(start..self.scanner.at, message.into()))
    }

    #[inline]
    fn start_tag(&mut self, start: usize) -> Result<Tag<'a>, Malformed> {
        let depth = self.open.len();
        self.scanner.saw_prefix = false;
        let (qualified, prefix_length) = self.scanner.name()?;
        let (prefix, name) = qualified.split_at(prefix_length);
        let mut attributes = Vec::with_capacity(8);
        let is_empty = self.scanner.attributes(&mut attributes)?;
        let range = start..self.scanner.at;
        if depth == 0 && std::mem::replace(&mut self.has_root, true) {
            return Err(Malformed(range, "there is a second root element".into()));
        }
        if !is_empty {
            self.open.push((qualified, range.clone()));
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
        self.prefixes.leave(depth);
        if self.scanner.saw_prefix {
            self.prefixes.visit(&tag);
        }
        Ok(tag)
    }

    #[cold]
    fn syntax(&self, fault: Malformed) -> Error {
        Error::Syntax(Box::new(self.finding(fault)))
    }

    fn finding(&self, Malformed(range, cause): Malformed) -> Diagnostic {
        let span = self.document.source().span(range);
        Diagnostic::new(Rule::SyntaxError, span, format!("broken XML: {cause}"))
    }
}
