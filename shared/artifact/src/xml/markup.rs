//! What lies between tags. None of it bears on units, but it must be well formed.

use std::ops::Range;

use super::scan::{BadReference, Malformed, Scanner, reference};

/// What a `<!` or a `<?` opened.
pub(super) enum Markup {
    /// A comment, an instruction or the XML declaration.
    Remark,
    CharacterData,
    DocumentType {
        has_declarations: bool,
    },
}

impl<'a> Scanner<'a> {
    /// Checks the text inside an element. Only a document type can declare entities.
    pub fn check_text(&mut self, range: Range<usize>, may_have_entities: bool) {
        let text = &self.text[range.clone()];
        self.check_characters(range.clone());
        if let Some(offset) = text.find("]]>") {
            let start = range.start + offset;
            self.flag(start..start + 3, "`]]>` must be written `]]&gt;`");
        }
        let mut parts = text.split('&');
        let mut start = range.start + parts.next().map_or(0, str::len);
        for part in parts {
            match reference(part) {
                Err(BadReference::Entity(_)) if may_have_entities => {}
                Err(fault) => self.flag(start..start + 1, fault),
                Ok(_) => {}
            }
            start += 1 + part.len();
        }
    }

    /// Passes over the markup whose `<` stands at `start`.
    pub fn markup(&mut self, start: usize) -> Result<Markup, Malformed> {
        if self.eat_word("![CDATA[") {
            self.through("]]>", start)?;
            Ok(Markup::CharacterData)
        } else if self.eat_word("!DOCTYPE") {
            let has_declarations = self.document_type(start)?;
            Ok(Markup::DocumentType { has_declarations })
        } else {
            self.remark(start).map(|()| Markup::Remark)
        }
    }

    fn remark(&mut self, start: usize) -> Result<(), Malformed> {
        if self.eat_word("!--") {
            let comment = self.through("-->", start)?;
            if comment.contains("--") || comment.ends_with('-') {
                self.flag(start..self.at, "a comment may not hold `--`");
            }
            return Ok(());
        }
        if !self.eat(b'?') {
            return Err(self.expected("`<!` must open a comment, `CDATA` or `DOCTYPE`"));
        }
        let (target, _) = self.name()?;
        let mut inside = Self {
            flaw: None,
            ..*self
        };
        let content = self.through("?>", start)?;
        inside.text = &self.text[..self.at - 2];
        let fault = if !target.eq_ignore_ascii_case("xml") {
            (!content.is_empty() && !inside.skip_space())
                .then_some("a space must follow the name after `<?`")
        } else if start > 0 {
            Some("nothing may precede the XML declaration, not even white space")
        } else {
            (target != "xml" || !inside.is_declaration()).then_some(
                "the XML declaration must read like `<?xml version=\"1.0\" encoding=\"UTF-8\"?>`",
            )
        };
        if let Some(message) = fault {
            self.flag(start..self.at, message);
        }
        Ok(())
    }

    /// Whether the rest of the text is a version, and perhaps an encoding and `standalone`.
    fn is_declaration(&mut self) -> bool {
        let mut names = Vec::new();
        while self.skip_space() && self.peek().is_some() {
            let Ok(attribute) = self.attribute() else {
                return false;
            };
            let value = &self.text[attribute.value_range];
            let is_valid = match attribute.name {
                "version" => value.strip_prefix("1.").is_some_and(|minor| {
                    !minor.is_empty() && minor.bytes().all(|byte| byte.is_ascii_digit())
                }),
                "encoding" => {
                    value.starts_with(|c: char| c.is_ascii_alphabetic())
                        && value
                            .chars()
                            .all(|c| c.is_ascii_alphanumeric() || "._-".contains(c))
                }
                _ => matches!(value, "yes" | "no"),
            };
            names.push(if is_valid { attribute.name } else { "" });
        }
        self.peek().is_none()
            && matches!(
                names[..],
                ["version"]
                    | ["version", "encoding" | "standalone"]
                    | ["version", "encoding", "standalone"]
            )
    }

    /// Returns whether it has declarations of its own. These are passed over, not understood.
    fn document_type(&mut self, start: usize) -> Result<bool, Malformed> {
        const FORM: &str = "a document type must read like `<!DOCTYPE name SYSTEM \"address\">`";
        if !self.skip_space() {
            return Err(self.expected(FORM));
        }
        self.name()?;
        self.skip_space();
        let literals = usize::from(self.eat_word("SYSTEM"));
        for _ in 0..if literals == 0 && self.eat_word("PUBLIC") {
            2
        } else {
            literals
        } {
            if !self.skip_space() || !self.literal(start)? {
                return Err(self.expected(FORM));
            }
        }
        self.skip_space();
        let has_declarations = self.eat(b'[');
        while has_declarations && !self.eat(b']') {
            let rest = &self.text[self.at..];
            if rest.starts_with("<!--") || rest.starts_with("<?") {
                self.at += 1;
                self.remark(self.at - 1)?;
            } else if !self.literal(start)? {
                let next = rest.chars().next().ok_or_else(|| self.expected(FORM))?;
                self.at += next.len_utf8();
            }
        }
        self.skip_space();
        match self.eat(b'>') {
            true => Ok(has_declarations),
            false => Err(self.expected(FORM)),
        }
    }

    /// Passes over text in quotes, if that follows.
    fn literal(&mut self, start: usize) -> Result<bool, Malformed> {
        match ["\"", "'"].into_iter().find(|quote| self.eat_word(quote)) {
            Some(quote) => self.through(quote, start).map(|_| true),
            None => Ok(false),
        }
    }

    /// Moves past `end`, and returns the text before it.
    fn through(&mut self, end: &str, start: usize) -> Result<&'a str, Malformed> {
        let unclosed = || {
            Malformed(
                start..start + 1,
                format!("this lacks its closing `{end}`").into(),
            )
        };
        let range = self.at..self.at + self.text[self.at..].find(end).ok_or_else(unclosed)?;
        self.at = range.end + end.len();
        self.check_characters(range.clone());
        Ok(&self.text[range])
    }
}
