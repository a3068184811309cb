//! Start tags, which are nearly all of a model description.
//!
//! `quick-xml` passes over a tag once to find its end, once to check it as UTF-8 and once more for
//! the attributes, and keeps no positions. One pass here is several times faster.

use std::borrow::Cow;
use std::ops::Range;

use quick_xml::escape::{EscapeError, unescape};
use rustc_hash::FxHashSet;

use super::Attribute;

/// Up to this many attributes, comparing each pair is the fastest way to find a repeated one.
const FEW: usize = 16;

/// What is wrong, and where.
pub(super) struct Malformed(pub Range<usize>, pub Cow<'static, str>);

#[derive(Clone)]
pub(super) struct Scanner<'a> {
    pub text: &'a str,
    pub at: usize,
    /// Whether a name with a prefix was read since this was last cleared.
    pub saw_prefix: bool,
}

const ENDS_NAME: [bool; 256] = {
    let (mut table, ends, mut index) = ([false; 256], b" \t\r\n/>=<\"':", 0);
    while index < ends.len() {
        table[ends[index] as usize] = true;
        index += 1;
    }
    table
};

impl<'a> Scanner<'a> {
    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    #[inline]
    fn skip_while(&mut self, goes_on: impl Fn(u8) -> bool) {
        let rest = &self.text.as_bytes()[self.at..];
        self.at += rest
            .iter()
            .position(|&byte| !goes_on(byte))
            .unwrap_or(rest.len());
    }

    #[inline]
    pub fn skip_space(&mut self) {
        if self.peek().is_some_and(|byte| byte <= b' ') {
            self.skip_while(|byte| byte <= b' ');
        }
    }

    #[cold]
    pub fn expected(&self, message: &'static str) -> Malformed {
        match self.peek() {
            Some(_) => Malformed(self.at..self.at + 1, message.into()),
            None => Malformed(self.at - 1..self.at, "the file ends inside a tag".into()),
        }
    }

    /// A name, with the length of its prefix and colon.
    #[inline(always)]
    pub fn name(&mut self) -> Result<(&'a str, usize), Malformed> {
        let (start, mut prefix) = (self.at, 0);
        loop {
            self.at += letters(&self.text.as_bytes()[self.at..]);
            self.skip_while(|byte| !ENDS_NAME[usize::from(byte)]);
            if !self.eat(b':') {
                break;
            }
            prefix = self.at - start;
            self.saw_prefix = true;
        }
        match self.at > start {
            true => Ok((&self.text[start..self.at], prefix)),
            false => Err(self.expected("a name or the end of the tag must follow here")),
        }
    }

    /// The attributes up to the end of a start tag, and whether that is `/>`.
    #[inline]
    pub fn attributes(&mut self, attributes: &mut Vec<Attribute<'a>>) -> Result<bool, Malformed> {
        loop {
            self.skip_space();
            let is_empty = self.eat(b'/');
            if self.eat(b'>') {
                return match repeated(attributes) {
                    Some(again) => Err(Malformed(
                        again.range.clone(),
                        "an attribute is given twice".into(),
                    )),
                    None => Ok(is_empty),
                };
            }
            if is_empty {
                return Err(self.expected("`/` must be followed by `>`"));
            }
            attributes.push(self.attribute()?);
        }
    }

    #[inline]
    fn attribute(&mut self) -> Result<Attribute<'a>, Malformed> {
        let start = self.at;
        let plain = start + letters(&self.text.as_bytes()[start..]);
        // Nearly every attribute has this form.
        let (name, quote) = if plain > start && self.text.as_bytes()[plain..].starts_with(b"=\"") {
            self.at = plain + 1;
            (&self.text[start..plain], b'"')
        } else {
            self.name_and_quote()?
        };
        let from = self.at + 1;
        let rest = &self.text.as_bytes()[from..];
        let plain = first_of(quote, b'&', rest);
        let (value, length) = match rest.get(plain) {
            Some(&end) if end == quote => (Cow::Borrowed(&self.text[from..from + plain]), plain),
            _ => self.escaped_value(quote, from)?,
        };
        self.at = from + length + 1;
        Ok(Attribute {
            name,
            value,
            range: start..self.at,
            value_range: from..from + length,
        })
    }

    /// Stops at the quote that opens the value.
    fn name_and_quote(&mut self) -> Result<(&'a str, u8), Malformed> {
        let (name, _) = self.name()?;
        self.skip_space();
        if !self.eat(b'=') {
            return Err(self.expected("an attribute's name must be followed by `=`"));
        }
        self.skip_space();
        match self.peek() {
            Some(quote @ (b'"' | b'\'')) => Ok((name, quote)),
            _ => Err(self.expected("an attribute's value must stand in quotes")),
        }
    }

    #[cold]
    fn escaped_value(&self, quote: u8, from: usize) -> Result<(Cow<'a, str>, usize), Malformed> {
        let length = self.text[from..].find(char::from(quote));
        let length =
            length.ok_or_else(|| self.expected("an attribute's value lacks its closing quote"))?;
        let value = unescape(&self.text[from..from + length]).map_err(|error| {
            let message = match error {
                EscapeError::UnrecognizedEntity(_, name) if !name.contains(' ') => {
                    format!("`&{name};` is an entity, and entities are never expanded").into()
                }
                EscapeError::InvalidCharRef(_) => "a character reference is invalid".into(),
                _ => "a literal `&` must be written `&amp;`".into(),
            };
            Malformed(from..from + length, message)
        })?;
        Ok((value, length))
    }
}

const ONES: u64 = u64::MAX / 0xff;

/// A number of leading bytes that end no name, since all that do lie below `?`.
#[inline]
fn letters(bytes: &[u8]) -> usize {
    let (words, _) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(*word);
        let below = word.wrapping_sub(ONES * u64::from(b'?')) & !word & (ONES << 7);
        if below != 0 {
            return 8 * index + below.trailing_zeros() as usize / 8;
        }
    }
    8 * words.len()
}

/// The position of the first `a` or `b`, or the length. Values are too short for `memchr` to pay.
#[inline]
fn first_of(a: u8, b: u8, bytes: &[u8]) -> usize {
    let zero_bytes = |word: u64| word.wrapping_sub(ONES) & !word & (ONES << 7);
    let (words, rest) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(*word);
        let hits =
            zero_bytes(word ^ (ONES * u64::from(a))) | zero_bytes(word ^ (ONES * u64::from(b)));
        if hits != 0 {
            return 8 * index + hits.trailing_zeros() as usize / 8;
        }
    }
    8 * words.len()
        + rest
            .iter()
            .position(|&byte| byte == a || byte == b)
            .unwrap_or(rest.len())
}

#[inline]
fn repeated<'s, 'a>(attributes: &'s [Attribute<'a>]) -> Option<&'s Attribute<'a>> {
    if attributes.len() > FEW {
        let mut names = FxHashSet::default();
        return attributes
            .iter()
            .find(|attribute| !names.insert(attribute.name));
    }
    let is_repeated = |index: &usize| {
        attributes[..*index]
            .iter()
            .any(|earlier| earlier.name == attributes[*index].name)
    };
    (1..attributes.len())
        .find(is_repeated)
        .map(|index| &attributes[index])
}
