//! The unit grammar of the Modelica specification, with unit variables (`'p`) and `%`.

use crate::{Exponent, MAX_EXPONENT, Overflow, Unit};

/// The deepest nesting of parentheses in a unit.
pub const MAX_NESTING: usize = 32;

#[derive(Clone, Debug, PartialEq)]
pub struct Parsed {
    /// Spelled as the text was.
    pub unit: Unit,
    /// The names that nothing defines, each once. Each stands as a base of its own in `unit`.
    pub unknown: Vec<String>,
    /// The names that are not Modelica's, but are known spellings with one meaning: `hour`.
    pub respelled: Vec<String>,
}

impl Parsed {
    /// Whether every name in it is defined.
    pub fn is_standard(&self) -> bool {
        self.unknown.is_empty() && self.respelled.is_empty()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct SyntaxError {
    /// A byte offset into the text.
    pub position: usize,
    pub message: String,
    /// The whole unit as it was probably meant, in the grammar.
    pub suggestion: Option<String>,
    /// The text is beyond a limit, and may well be in the grammar.
    pub is_limit: bool,
}

type Lookup<'a> = &'a dyn Fn(&str) -> Option<Unit>;

pub(crate) fn parse(text: &str, lookup: Lookup<'_>) -> Result<Parsed, SyntaxError> {
    parse_with(text, lookup, &|_| None)
}

/// `spellings` is asked for the names that `lookup` lacks.
pub(crate) fn parse_with(
    text: &str,
    lookup: Lookup<'_>,
    spellings: Lookup<'_>,
) -> Result<Parsed, SyntaxError> {
    let mut parser = Parser {
        text,
        position: 0,
        lookup,
        spellings,
        unknown: Vec::new(),
        respelled: Vec::new(),
    };
    let unit = parser.expression(0)?;
    if parser.position < text.len() {
        return Err(parser.unexpected("`.`, `/` or the end of the unit"));
    }
    Ok(Parsed {
        unit: unit.with_spelling(text),
        unknown: parser.unknown,
        respelled: parser.respelled,
    })
}

/// Whether the grammar can spell the name. The configuration may define others, for FMUs.
pub(crate) fn is_name(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(is_name_byte)
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_'
}

struct Parser<'a> {
    text: &'a str,
    position: usize,
    lookup: Lookup<'a>,
    spellings: Lookup<'a>,
    unknown: Vec<String>,
    respelled: Vec<String>,
}

impl<'a> Parser<'a> {
    fn expression(&mut self, depth: usize) -> Result<Unit, SyntaxError> {
        let numerator = if self.eat('1') {
            Unit::one()
        } else if self.peek() == Some('(') {
            self.group(depth)?
        } else {
            self.factors()?
        };
        if !self.eat('/') {
            return Ok(numerator);
        }
        let denominator = if self.peek() == Some('(') {
            self.group(depth)?
        } else {
            self.factor()?
        };
        if matches!(self.peek(), Some('/' | '.')) {
            return Err(
                self.error("only one factor may follow `/`, unless parentheses enclose them")
            );
        }
        self.checked(numerator.div(&denominator))
    }

    fn group(&mut self, depth: usize) -> Result<Unit, SyntaxError> {
        if depth == MAX_NESTING {
            return Err(self.limit(format!(
                "parentheses nest deeper than the limit of {MAX_NESTING}"
            )));
        }
        self.expect('(')?;
        let unit = self.expression(depth + 1)?;
        self.expect(')')?;
        Ok(unit)
    }

    fn factors(&mut self) -> Result<Unit, SyntaxError> {
        let mut unit = self.factor()?;
        while self.eat('.') {
            let factor = self.factor()?;
            unit = self.checked(unit.mul(&factor))?;
        }
        Ok(unit)
    }

    fn factor(&mut self) -> Result<Unit, SyntaxError> {
        let operand = self.operand()?;
        let negative = self.eat('-');
        let signed = negative || self.eat('+');
        let exponent = match self.peek() {
            Some('(') => self.fraction()?,
            Some('0'..='9') => self.integer()?.into(),
            _ if signed => return Err(self.unexpected("an exponent")),
            _ => return Ok(operand),
        };
        self.checked(operand.pow(if negative { -exponent } else { exponent }))
    }

    fn operand(&mut self) -> Result<Unit, SyntaxError> {
        let start = self.position;
        let is_variable = self.eat('\'');
        if self.take(is_name_byte).is_empty() && (is_variable || !self.eat('%')) {
            return Err(self.unexpected("a unit name"));
        }
        // The one kind of name with a digit inside: a column of water.
        if let Some(column) = self
            .text
            .get(start..self.position + 2)
            .filter(|name| name.ends_with("H2O"))
            && (self.spellings)(column).is_some()
        {
            self.position += 2;
        }
        let name = &self.text[start..self.position];
        if is_variable {
            return Ok(Unit::base(name));
        }
        Ok((self.lookup)(name).unwrap_or_else(|| {
            let (names, unit) = match (self.spellings)(name) {
                Some(unit) => (&mut self.respelled, unit),
                None => (&mut self.unknown, Unit::base(name)),
            };
            if !names.iter().any(|known| known == name) {
                names.push(name.to_owned());
            }
            unit
        }))
    }

    fn fraction(&mut self) -> Result<Exponent, SyntaxError> {
        self.expect('(')?;
        let numerator = self.integer()?;
        self.expect('/')?;
        let denominator = self.integer()?;
        if denominator == 0 {
            self.position -= 1;
            return Err(self.error("the denominator of an exponent is zero"));
        }
        self.expect(')')?;
        Ok(Exponent::new(numerator, denominator))
    }

    fn integer(&mut self) -> Result<i32, SyntaxError> {
        let digits = self.take(|byte| byte.is_ascii_digit());
        if digits.is_empty() {
            return Err(self.unexpected("a digit"));
        }
        digits
            .parse()
            .ok()
            .filter(|value| *value <= MAX_EXPONENT)
            .ok_or_else(|| {
                self.position -= digits.len();
                self.limit(Overflow.to_string())
            })
    }

    fn peek(&self) -> Option<char> {
        self.text[self.position..].chars().next()
    }

    fn eat(&mut self, wanted: char) -> bool {
        let found = self.peek() == Some(wanted);
        self.position += usize::from(found);
        found
    }

    fn take(&mut self, wanted: fn(u8) -> bool) -> &'a str {
        let rest = &self.text[self.position..];
        let length = rest.bytes().take_while(|byte| wanted(*byte)).count();
        self.position += length;
        &rest[..length]
    }

    fn expect(&mut self, wanted: char) -> Result<(), SyntaxError> {
        if self.eat(wanted) {
            Ok(())
        } else {
            Err(self.unexpected(&format!("`{wanted}`")))
        }
    }

    fn checked(&self, result: Result<Unit, Overflow>) -> Result<Unit, SyntaxError> {
        result.map_err(|overflow| self.limit(overflow.to_string()))
    }

    fn unexpected(&self, expected: &str) -> SyntaxError {
        self.error(match self.peek() {
            None => format!("expected {expected}, found the end of the unit"),
            Some('*' | '·' | '⋅' | '×') => "a product is written with `.`".to_owned(),
            Some('^' | '²' | '³') => {
                "an exponent is written in plain digits, right after its name".to_owned()
            }
            Some(found) if found.is_whitespace() => "a unit may not contain white space".to_owned(),
            Some(found) => format!("expected {expected}, found `{}`", found.escape_debug()),
        })
    }

    fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError {
            position: self.position,
            message: message.into(),
            suggestion: None,
            is_limit: false,
        }
    }

    fn limit(&self, message: String) -> SyntaxError {
        SyntaxError {
            is_limit: true,
            ..self.error(message)
        }
    }
}
