//! Modifications, descriptions and annotations.

use super::{MAX_NESTING, Parsed, Parser};
use crate::ast::{
    Argument, Change, Expr, ExprKind, Modification, Name, Prefixes, Range, VENDOR_ANNOTATION,
};
use crate::token::Kind;

/// The annotations that bear on units or on finding libraries. The rest, about half of a
/// library's bytes, is skipped without building a tree.
const KEPT_ANNOTATIONS: [&str; 7] = [
    "uses",
    "version",
    "conversion",
    "Evaluate",
    "absoluteValue",
    "derivative",
    VENDOR_ANNOTATION,
];

impl Parser<'_> {
    pub(super) fn modification(&mut self, start: u32) -> Parsed<Modification> {
        let mut modification = self.class_modification()?;
        if self.eat(Kind::Equals) || self.eat(Kind::Assign) {
            modification.value = Some(Box::new(match self.peek() {
                Kind::Break => Expr {
                    kind: ExprKind::Break,
                    range: self.bump().range,
                },
                _ => self.expression()?,
            }));
        }
        modification.range = self.since(start);
        Ok(modification)
    }

    /// The parenthesized arguments that follow, if any.
    pub(super) fn class_modification(&mut self) -> Parsed<Modification> {
        if !self.eat(Kind::LeftParen) {
            return Ok(Modification::default());
        }
        let arguments = self.nested(|parser| parser.list(Kind::RightParen, Self::argument))?;
        Ok(Modification {
            arguments: arguments.into(),
            ..Modification::default()
        })
    }

    fn argument(&mut self) -> Parsed<Argument> {
        let start = self.start();
        let redeclare = self.eat(Kind::Redeclare);
        self.eat(Kind::Each);
        self.eat(Kind::Final);
        let replaceable = self.eat(Kind::Replaceable);
        let (name, change) = if redeclare || replaceable {
            let declaration = self.redeclaration(Prefixes {
                redeclare: true,
                replaceable,
                ..Prefixes::default()
            })?;
            (
                declaration.name().name.clone(),
                Change::Redeclare(declaration),
            )
        } else if !self.eat(Kind::Break) {
            return self.element_modification(start);
        } else if self.peek() == Kind::Connect {
            (Name::default(), Change::Disconnect(self.connect()?))
        } else {
            (self.ident()?.name, Change::Remove)
        };
        Ok(Argument {
            name,
            change,
            range: self.since(start),
        })
    }

    fn element_modification(&mut self, start: u32) -> Parsed<Argument> {
        let path = self.name()?;
        if path.parts.len() + self.depth > MAX_NESTING {
            return Err(self.error(
                path.range,
                format!("nested deeper than the limit of {MAX_NESTING} levels"),
            ));
        }
        let mut modification = self.modification(start)?;
        let range = modification.range;
        self.description_string()?;
        for part in path.parts[1..].iter().rev() {
            let inner = Argument {
                name: part.name.clone(),
                change: Change::Modify(modification),
                range,
            };
            modification = Modification {
                arguments: Box::new([inner]),
                value: None,
                range,
            };
        }
        Ok(Argument {
            name: path.parts[0].name.clone(),
            change: Change::Modify(modification),
            range,
        })
    }

    pub(super) fn description_string(&mut self) -> Parsed<Range> {
        let start = self.start();
        if self.peek() == Kind::String {
            self.separated(Kind::Plus, |parser| parser.expect(Kind::String).map(drop))?;
        }
        Ok(self.since(start))
    }

    /// Skips a description, and gives what is kept of its annotation.
    pub(super) fn description(&mut self) -> Parsed<Vec<Argument>> {
        self.description_string()?;
        self.annotation()
    }

    pub(super) fn annotation(&mut self) -> Parsed<Vec<Argument>> {
        let mut kept = Vec::new();
        if self.eat(Kind::Annotation) {
            self.expect(Kind::LeftParen)?;
            self.list(Kind::RightParen, |parser| {
                if KEPT_ANNOTATIONS.contains(&parser.slice(parser.token(0))) {
                    kept.push(parser.argument()?);
                    return Ok(());
                }
                if parser.sees(Kind::Ident, Kind::LeftParen)
                    && parser.slice(parser.token(0)) == "Documentation"
                {
                    kept.extend(parser.figures());
                }
                parser.skip_argument()
            })?;
        }
        kept.shrink_to_fit();
        Ok(kept)
    }

    /// Looks ahead for the `figures` of the `Documentation` at hand, whose axes have units.
    /// Malformed ones are passed over, as any other annotation is.
    fn figures(&mut self) -> Option<Argument> {
        let (at, errors, failures) = (self.at, self.errors.len(), self.failures);
        self.at += 2;
        let mut figures = None;
        let _ = self.list(Kind::RightParen, |parser| {
            if parser.slice(parser.token(0)) == "figures" {
                figures = Some(parser.argument()?);
            }
            parser.skip_argument()
        });
        (self.at, self.failures) = (at, failures);
        self.errors.truncate(errors);
        figures
    }

    fn skip_argument(&mut self) -> Parsed<()> {
        use Kind::*;
        let (mut depth, mut brackets) = (0_usize, 0_usize);
        loop {
            match self.peek() {
                Comma | RightParen if depth == 0 => return Ok(()),
                LeftParen | LeftBrace => depth += 1,
                RightParen | RightBrace if depth > 0 => depth -= 1,
                LeftBracket => (depth, brackets) = (depth + 1, brackets + 1),
                RightBracket if depth > 0 && brackets > 0 => {
                    (depth, brackets) = (depth - 1, brackets - 1)
                }
                Semicolon if brackets > 0 => {}
                Semicolon | RightBrace | RightBracket | EndOfFile | OpenString | OpenName
                | OpenComment | Unknown => {
                    return Err(self.expected("the annotation's brackets to close"));
                }
                _ => {}
            }
            self.bump();
        }
    }
}
