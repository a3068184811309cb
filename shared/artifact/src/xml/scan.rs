//! Start tags, which are nearly all of a model description.
//!
//! `quick-xml` passes over a tag once to find its end, once to check it as UTF-8 and once more for
//! the attributes, and keeps no positions. One pass here is several times faster.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Attribute;
use super::characters::{self, continues_name, is_allowed, starts_name};

/// Up to this many attributes, comparing each pair is the fastest way to find a repeated one.
const FEW: usize = 16;

/// What is wrong, and where.
#[derive(Clone)]
pub(super) struct Malformed(pub Range<usize>, pub Cow<'static, str>);

#[derive(Clone)]
pub(super) struct Scanner<'a> {
    pub text: &'a str,
    pub at: usize,
    /// Whether a name with a prefix was read since this was last cleared.
    pub saw_prefix: bool,
    /// The first fault that leaves the structure clear, so that reading went on.
    pub flaw: Option<Malformed>,
}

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

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.text[self.at..].starts_with(word);
        self.at += if found { word.len() } else { 0 };
        found
    }

    /// Returns whether there was any.
    #[inline(always)]
    pub fn skip_space(&mut self) -> bool {
        if self.peek().is_some_and(|byte| byte > b' ') {
            return false;
        }
        let length = characters::spaces(&self.text.as_bytes()[self.at..]);
        self.at += length;
        length > 0
    }

    #[cold]
    pub fn flag(&mut self, range: Range<usize>, message: impl Into<Cow<'static, str>>) {
        self.flaw.get_or_insert(Malformed(range, message.into()));
    }

    /// Flags the first character in this range that XML forbids.
    pub fn check_characters(&mut self, range: Range<usize>) {
        let mut all = self.text[range.clone()].char_indices();
        if let Some((offset, found)) = all.find(|&(_, character)| !is_allowed(character)) {
            let (start, code) = (range.start + offset, u32::from(found));
            let message = format!("the character U+{code:04X} is not allowed");
            self.flag(start..start + found.len_utf8(), message);
        }
    }

    #[cold]
    pub fn expected(&self, message: &'static str) -> Malformed {
        match self.text[self.at..].chars().next() {
            Some(found) => Malformed(self.at..self.at + found.len_utf8(), message.into()),
            None => {
                let last = self.text.floor_char_boundary(self.at - 1);
                Malformed(last..self.at, "the file ends inside a tag".into())
            }
        }
    }

    /// A name, with the length of its prefix and colon.
    #[inline(always)]
    pub fn name(&mut self) -> Result<(&'a str, usize), Malformed> {
        let start = self.at;
        self.at += characters::letters(&self.text.as_bytes()[start..]);
        let prefix = match self.peek() {
            Some(b' ' | b'>' | b'/' | b'\n' | b'\r') => 0,
            _ => self.rest_of_name(start),
        };
        match self.at > start {
            true => Ok((&self.text[start..self.at], prefix)),
            false => Err(self.expected("a name or the end of the tag must follow here")),
        }
    }

    /// Goes on after the leading letters, and returns the length of the prefix.
    fn rest_of_name(&mut self, start: usize) -> usize {
        let mut prefix = 0;
        let fits = |next, is_first| {
            if is_first {
                starts_name(next)
            } else {
                continues_name(next)
            }
        };
        while let Some(next) = self.text[self.at..].chars().next()
            && fits(next, self.at == start)
        {
            self.at += next.len_utf8();
            if next == ':' {
                prefix = self.at - start;
                self.saw_prefix = true;
            }
            self.at += characters::letters(&self.text.as_bytes()[self.at..]);
        }
        prefix
    }

    /// The attributes up to the end of a start tag, and whether that is `/>`.
    #[inline]
    pub fn attributes(&mut self, attributes: &mut Vec<Attribute<'a>>) -> Result<bool, Malformed> {
        loop {
            let is_apart = self.skip_space();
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
            if !is_apart {
                self.flag(self.at..self.at, "a space must precede an attribute");
            }
            attributes.push(self.attribute()?);
        }
    }

    #[inline(always)]
    pub fn attribute(&mut self) -> Result<Attribute<'a>, Malformed> {
        let start = self.at;
        let plain = start + characters::letters(&self.text.as_bytes()[start..]);
        // Nearly every attribute has this form.
        let (name, quote) = if plain > start && self.text.as_bytes()[plain..].starts_with(b"=\"") {
            self.at = plain + 1;
            (&self.text[start..plain], b'"')
        } else {
            self.name_and_quote()?
        };
        let from = self.at + 1;
        let rest = &self.text.as_bytes()[from..];
        let plain = characters::plain_value(rest);
        let (value, length) = match (quote, rest.get(plain)) {
            (b'"', Some(b'"')) => (Cow::Borrowed(&self.text[from..from + plain]), plain),
            _ => self.unusual_value(quote, from)?,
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

    /// The value with its references resolved and each line break or tab as a space, and its
    /// length in the text.
    #[cold]
    fn unusual_value(
        &mut self,
        quote: u8,
        from: usize,
    ) -> Result<(Cow<'a, str>, usize), Malformed> {
        let length = self.text[from..].find(char::from(quote));
        let length =
            length.ok_or_else(|| self.expected("an attribute's value lacks its closing quote"))?;
        let (raw, range) = (&self.text[from..from + length], from..from + length);
        if raw.contains('<') {
            let message = "a value lacks its closing quote, or holds a `<`, which must be `&lt;`";
            return Err(Malformed(range, message.into()));
        }
        self.check_characters(range.clone());
        if !raw.contains(['&', '\t', '\r', '\n']) {
            return Ok((raw.into(), length));
        }
        let spaced = raw.replace("\r\n", " ").replace(['\t', '\r', '\n'], " ");
        let mut parts = spaced.split('&');
        let mut value = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let (character, rest) =
                reference(part).map_err(|fault| Malformed(range.clone(), fault.into()))?;
            value.push(character);
            value.push_str(rest);
        }
        Ok((value.into(), length))
    }
}

/// Why what follows a `&` stands for no character.
pub(super) enum BadReference<'a> {
    Entity(&'a str),
    Character,
    Bare,
}

impl From<BadReference<'_>> for Cow<'static, str> {
    fn from(fault: BadReference) -> Self {
        match fault {
            BadReference::Entity(name) => {
                format!("`&{name};` is an entity, and entities are never expanded").into()
            }
            BadReference::Character => "a character reference is invalid".into(),
            BadReference::Bare => "a literal `&` must be written `&amp;`".into(),
        }
    }
}

/// The character that the text after a `&` refers to, and the text after the reference.
pub(super) fn reference(text: &str) -> Result<(char, &str), BadReference<'_>> {
    let (name, rest) = text.split_once(';').ok_or(BadReference::Bare)?;
    let numbered = |digits: &str, radix| {
        let code = u32::from_str_radix(digits, radix)
            .ok()
            .filter(|_| !digits.starts_with('+'));
        let character = code.and_then(char::from_u32).filter(|&c| is_allowed(c));
        character.ok_or(BadReference::Character)
    };
    let character = match name {
        "lt" => '<',
        "gt" => '>',
        "amp" => '&',
        "apos" => '\'',
        "quot" => '"',
        _ if name.starts_with("#x") => numbered(&name[2..], 16)?,
        _ if name.starts_with('#') => numbered(&name[1..], 10)?,
        _ if name.starts_with(starts_name) && name.chars().all(continues_name) => {
            return Err(BadReference::Entity(name));
        }
        _ => return Err(BadReference::Bare),
    };
    Ok((character, rest))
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
