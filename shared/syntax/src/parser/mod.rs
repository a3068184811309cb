//! The token cursor, errors and recovery that the grammar's parts share.

mod class;
mod expression;
mod modification;
mod statement;

use crate::ast::{File, Ident, Range, SyntaxError};
use crate::lexer::tokenize;
use crate::token::{Kind, Token};

/// How deep expressions, statements, modifications and classes may nest, taken together.
pub const MAX_NESTING: usize = 200;

/// After this many errors the rest of a file is noise.
const MAX_ERRORS: usize = 50;

pub fn parse(text: &str) -> File {
    if u32::try_from(text.len()).is_err() {
        let message = "the file is larger than the limit of 4 GiB".to_owned();
        return File {
            errors: vec![SyntaxError {
                range: Range::default(),
                message,
                is_limit: true,
            }],
            ..File::default()
        };
    }
    let mut parser = Parser {
        text,
        tokens: tokenize(text),
        at: 0,
        depth: 0,
        errors: Vec::new(),
        failures: 0,
    };
    let mut file = parser.file();
    file.errors = parser.errors;
    file
}

/// An error was recorded; the caller unwinds to a place where it can recover.
struct Failed;

type Parsed<T> = Result<T, Failed>;

struct Parser<'t> {
    text: &'t str,
    tokens: Vec<Token>,
    at: usize,
    depth: usize,
    errors: Vec<SyntaxError>,
    /// Counts errors, those that were not worth recording too.
    failures: usize,
}

impl<'t> Parser<'t> {
    fn token(&self, ahead: usize) -> Token {
        self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> Kind {
        self.tokens[self.at].kind
    }

    fn sees(&self, first: Kind, second: Kind) -> bool {
        self.peek() == first && self.token(1).kind == second
    }

    fn bump(&mut self) -> Token {
        let token = self.tokens[self.at];
        self.at += usize::from(token.kind != Kind::EndOfFile);
        token
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek() == kind;
        if found {
            self.bump();
        }
        found
    }

    fn expect(&mut self, kind: Kind) -> Parsed<Token> {
        if self.peek() == kind {
            Ok(self.bump())
        } else {
            Err(self.expected(&kind.describe()))
        }
    }

    fn slice(&self, token: Token) -> &'t str {
        &self.text[token.range.bytes()]
    }

    fn ident(&mut self) -> Parsed<Ident> {
        let token = self.expect(Kind::Ident)?;
        Ok(Ident {
            name: self.slice(token).into(),
            range: token.range,
        })
    }

    fn start(&self) -> u32 {
        self.token(0).range.start
    }

    fn previous(&self) -> Range {
        self.tokens[self.at.saturating_sub(1)].range
    }

    fn since(&self, start: u32) -> Range {
        Range {
            start,
            end: self.previous().end.max(start),
        }
    }

    fn expected(&mut self, what: &str) -> Failed {
        if let Some(number) = self.decimal_comma() {
            return self.error(
                number,
                "this number has a decimal comma; Modelica needs a point".to_owned(),
            );
        }
        let token = self.token(0);
        let found = match token.kind {
            Kind::Ident | Kind::Number => format!("`{}`", self.slice(token)),
            Kind::Unknown => format!(
                "`{}`, which Modelica does not allow here",
                self.slice(token).escape_debug()
            ),
            kind => kind.describe(),
        };
        let range = match token.kind {
            Kind::OpenString | Kind::OpenComment => Range {
                start: token.range.start,
                end: token.range.start + 1,
            },
            _ => token.range,
        };
        self.error(range, format!("expected {what}, found {found}"))
    }

    /// The number such as `1,5` whose comma or fraction is the token at hand.
    fn decimal_comma(&self) -> Option<Range> {
        let comma = self
            .at
            .checked_sub(usize::from(self.peek() == Kind::Number))?;
        let [whole, comma, fraction] = self.tokens.get(comma.checked_sub(1)?..)?.first_chunk()?;
        let is_number =
            [whole.kind, comma.kind, fraction.kind] == [Kind::Number, Kind::Comma, Kind::Number];
        (is_number && whole.range.end + 1 == fraction.range.start)
            .then(|| whole.range.to(fraction.range))
    }

    fn error(&mut self, range: Range, message: String) -> Failed {
        self.failures += 1;
        let repeats = self
            .errors
            .last()
            .is_some_and(|last| last.range.start >= range.start);
        let follows_from_earlier = self.peek() == Kind::EndOfFile && !self.errors.is_empty();
        if !repeats && !follows_from_earlier && self.errors.len() < MAX_ERRORS {
            self.errors.push(SyntaxError {
                range,
                message,
                is_limit: self.depth >= MAX_NESTING,
            });
        }
        Failed
    }

    /// Ends an element or statement. A `;` that is missing at the end of a line is reported
    /// there, and the next line is read as if it had been written.
    fn semicolon(&mut self) -> Parsed<()> {
        if self.eat(Kind::Semicolon) {
            return Ok(());
        }
        let previous = self.previous();
        let gap = self
            .text
            .get(previous.end as usize..self.start() as usize)
            .unwrap_or_default();
        if !gap.contains(['\n', '\r']) {
            return Err(self.expected("`;`"));
        }
        self.error(previous, "expected `;` at the end of this line".to_owned());
        Ok(())
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= MAX_NESTING {
            let failed = self.error(
                self.token(0).range,
                format!("nested deeper than the limit of {MAX_NESTING} levels"),
            );
            // Nothing after this point would be read in its right context.
            self.at = self.tokens.len() - 1;
            return Err(failed);
        }
        self.depth += 1;
        let result = parse(self);
        self.depth -= 1;
        result
    }

    /// One or more items with `separator` between them.
    fn separated<T>(
        &mut self,
        separator: Kind,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Items between commas, up to and including `close`.
    fn list<T>(&mut self, close: Kind, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let items = if self.peek() == close {
            Vec::new()
        } else {
            self.separated(Kind::Comma, item)?
        };
        if !self.eat(close) {
            return Err(self.expected(&format!("`,` or {}", close.describe())));
        }
        Ok(items)
    }

    fn at_section_end(&self) -> bool {
        use Kind::*;
        match self.peek() {
            End | Public | Protected | Equation | Algorithm | External | EndOfFile => true,
            Initial => matches!(self.token(1).kind, Equation | Algorithm),
            _ => false,
        }
    }

    /// Skips the rest of a broken element or statement that began at token `began`.
    fn recover(&mut self, began: usize) {
        let mut brackets = 0_usize;
        let mut count = |kind| {
            match kind {
                Kind::LeftBracket => brackets += 1,
                Kind::RightBracket => brackets = brackets.saturating_sub(1),
                _ => {}
            }
            brackets
        };
        let mut open = self.tokens[began..self.at]
            .iter()
            .fold(0, |_, token| count(token.kind));
        loop {
            // Inside brackets, `end` is a subscript and `;` starts a row.
            let closes_block = self.peek() == Kind::End && self.token(2).kind == Kind::Semicolon;
            let boundary = self.at_section_end() && (self.peek() != Kind::End || closes_block);
            if self.peek() == Kind::EndOfFile || (boundary && self.at > began) {
                return;
            }
            let kind = self.bump().kind;
            if kind == Kind::Semicolon && open == 0 {
                return;
            }
            open = count(kind);
        }
    }
}
