//! Expressions, names and call arguments.

use super::{Parsed, Parser};
use crate::ast::{Call, Comparison, Expr, ExprKind, Iteration, Operator, Part, Reference};
use crate::lexer::unescape;
use crate::token::Kind;

impl Parser<'_> {
    fn finish(&self, start: u32, kind: ExprKind) -> Expr {
        Expr {
            kind,
            range: self.since(start),
        }
    }

    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.nested(|parser| {
            if parser.peek() == Kind::If {
                parser.conditional()
            } else {
                parser.simple_expression()
            }
        })
    }

    fn conditional(&mut self) -> Parsed<Expr> {
        let start = self.bump().range.start;
        let mut branches = Vec::new();
        loop {
            let condition = self.expression()?;
            self.expect(Kind::Then)?;
            branches.push((condition, self.expression()?));
            if self.sees(Kind::Else, Kind::If) {
                self.at += 2;
            } else if !self.eat(Kind::Elseif) {
                break;
            }
        }
        self.expect(Kind::Else)?;
        let otherwise = Box::new(self.expression()?);
        Ok(self.finish(start, ExprKind::If(branches.into(), otherwise)))
    }

    pub(super) fn simple_expression(&mut self) -> Parsed<Expr> {
        // Most expressions are one token, which need not pass through every level of precedence.
        if matches!(self.peek(), Kind::Number | Kind::String | Kind::Ident)
            && matches!(
                self.token(1).kind,
                Kind::Comma
                    | Kind::RightParen
                    | Kind::RightBrace
                    | Kind::RightBracket
                    | Kind::Semicolon
            )
        {
            return self.primary();
        }
        self.joined(Kind::Colon, ExprKind::Range, |parser| {
            parser.joined(Kind::Or, ExprKind::Or, |parser| {
                parser.joined(Kind::And, ExprKind::And, Self::negation)
            })
        })
    }

    fn joined(
        &mut self,
        joint: Kind,
        build: fn(Box<[Expr]>) -> ExprKind,
        operand: impl Fn(&mut Self) -> Parsed<Expr>,
    ) -> Parsed<Expr> {
        let start = self.start();
        let first = operand(self)?;
        if self.peek() != joint {
            return Ok(first);
        }
        let mut operands = vec![first];
        while self.eat(joint) {
            operands.push(operand(self)?);
        }
        Ok(self.finish(start, build(operands.into())))
    }

    fn negation(&mut self) -> Parsed<Expr> {
        let start = self.start();
        if !self.eat(Kind::Not) {
            return self.relation();
        }
        let operand = Box::new(self.relation()?);
        Ok(self.finish(start, ExprKind::Not(operand)))
    }

    fn relation(&mut self) -> Parsed<Expr> {
        let start = self.start();
        let left = self.sum()?;
        let comparison = match self.peek() {
            Kind::Less => Comparison::Less,
            Kind::LessEqual => Comparison::LessOrEqual,
            Kind::Greater => Comparison::Greater,
            Kind::GreaterEqual => Comparison::GreaterOrEqual,
            Kind::EqualEqual => Comparison::Equal,
            Kind::NotEqual => Comparison::NotEqual,
            _ => return Ok(left),
        };
        self.bump();
        let right = self.sum()?;
        Ok(self.finish(
            start,
            ExprKind::Compare(comparison, Box::new([left, right])),
        ))
    }

    fn sum(&mut self) -> Parsed<Expr> {
        let operator = |kind| match kind {
            Kind::Plus => Some(Operator::Add),
            Kind::Minus => Some(Operator::Subtract),
            _ => None,
        };
        self.chain(Operator::Add, operator, ExprKind::Sum, |parser| {
            parser.signed(Self::product)
        })
    }

    fn product(&mut self) -> Parsed<Expr> {
        let operator = |kind| match kind {
            Kind::Star => Some(Operator::Multiply),
            Kind::DotStar => Some(Operator::MultiplyElements),
            Kind::Slash => Some(Operator::Divide),
            _ => None,
        };
        self.chain(Operator::Multiply, operator, ExprKind::Product, |parser| {
            parser.signed(Self::power)
        })
    }

    fn chain(
        &mut self,
        leading: Operator,
        operator: impl Fn(Kind) -> Option<Operator>,
        build: impl Fn(Box<[(Operator, Expr)]>) -> ExprKind,
        operand: impl Fn(&mut Self) -> Parsed<Expr>,
    ) -> Parsed<Expr> {
        let start = self.start();
        let first = operand(self)?;
        if operator(self.peek()).is_none() {
            return Ok(first);
        }
        let mut operands = vec![(leading, first)];
        while let Some(next) = operator(self.peek()) {
            self.bump();
            operands.push((next, operand(self)?));
        }
        Ok(self.finish(start, build(operands.into())))
    }

    /// The grammar allows a sign only at the start of a sum, but tools accept `a * -b` too.
    fn signed(&mut self, operand: impl Fn(&mut Self) -> Parsed<Expr>) -> Parsed<Expr> {
        let start = self.start();
        if self.eat(Kind::Minus) {
            let operand = Box::new(operand(self)?);
            return Ok(self.finish(start, ExprKind::Negate(operand)));
        }
        self.eat(Kind::Plus);
        operand(self)
    }

    fn power(&mut self) -> Parsed<Expr> {
        let start = self.start();
        let base = self.primary()?;
        if !self.eat(Kind::Caret) {
            return Ok(base);
        }
        let exponent = self.signed(Self::primary)?;
        Ok(self.finish(start, ExprKind::Power(Box::new([base, exponent]))))
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let token = self.token(0);
        let kind = match token.kind {
            Kind::Ident | Kind::Dot | Kind::Der | Kind::Initial | Kind::Pure => {
                self.reference_or_call()?
            }
            Kind::LeftParen => self.parenthesized()?,
            Kind::LeftBrace => self.array()?,
            Kind::LeftBracket => self.matrix()?,
            _ => self.literal()?,
        };
        Ok(self.finish(token.range.start, kind))
    }

    fn literal(&mut self) -> Parsed<ExprKind> {
        let text = self.slice(self.token(0));
        let kind = match self.peek() {
            Kind::Number if let Some(unit) = self.attached_unit() => {
                self.bump();
                ExprKind::Measure(text.parse().unwrap_or(f64::NAN), Box::new(unit))
            }
            Kind::Number => text.parse().map_or_else(
                |_| ExprKind::Real(text.parse().unwrap_or(f64::NAN)),
                ExprKind::Integer,
            ),
            Kind::String => ExprKind::String(unescape(text).into()),
            Kind::True => ExprKind::Boolean(true),
            Kind::False => ExprKind::Boolean(false),
            Kind::End
                if self.token(1).kind != Kind::Ident && self.token(2).kind != Kind::Semicolon =>
            {
                ExprKind::End
            }
            Kind::End if self.token(1).kind == Kind::RightBracket => ExprKind::End,
            _ => return Err(self.expected("an expression")),
        };
        self.bump();
        Ok(kind)
    }

    /// The quoted name that touches the number at hand.
    fn attached_unit(&self) -> Option<Expr> {
        let (number, next) = (self.token(0), self.token(1));
        let text = self.slice(next);
        (next.kind == Kind::Ident && next.range.start == number.range.end && text.starts_with('\''))
            .then(|| Expr {
                kind: ExprKind::String(unescape(text).into()),
                range: next.range,
            })
    }

    fn reference_or_call(&mut self) -> Parsed<ExprKind> {
        let function = if matches!(self.peek(), Kind::Ident | Kind::Dot) {
            let reference = self.reference()?;
            if self.peek() != Kind::LeftParen {
                return Ok(ExprKind::Reference(reference));
            }
            reference
        } else {
            let keyword = self.bump();
            let part = Part {
                name: self.slice(keyword).into(),
                subscripts: Box::default(),
            };
            Reference {
                global: false,
                parts: Box::new([part]),
                range: keyword.range,
            }
        };
        Ok(ExprKind::Call(self.call(function)?))
    }

    fn parenthesized(&mut self) -> Parsed<ExprKind> {
        let start = self.bump().range.start;
        let mut items = self.list(Kind::RightParen, |parser| match parser.peek() {
            Kind::Comma | Kind::RightParen => Ok(None),
            _ => parser.expression().map(Some),
        })?;
        let inner = match items.pop() {
            Some(Some(only)) if items.is_empty() => only.kind,
            last => ExprKind::Tuple(items.into_iter().chain(last).collect()),
        };
        if self.peek() == Kind::LeftBracket {
            let inner = Box::new(self.finish(start, inner));
            return Ok(ExprKind::Index(inner, self.subscripts()?));
        }
        if self.sees(Kind::Dot, Kind::Ident) {
            let inner = Box::new(self.finish(start, inner));
            self.bump();
            return Ok(ExprKind::Field(inner, self.ident()?.name));
        }
        Ok(inner)
    }

    fn array(&mut self) -> Parsed<ExprKind> {
        self.bump();
        let mut iterated = false;
        let mut items = self.list(Kind::RightBrace, |parser| {
            let item = parser.expression()?;
            iterated = parser.peek() == Kind::For;
            parser.comprehension(item)
        })?;
        Ok(if iterated && items.len() == 1 {
            items.remove(0).kind
        } else {
            ExprKind::Array(items.into())
        })
    }

    fn comprehension(&mut self, item: Expr) -> Parsed<Expr> {
        if !self.eat(Kind::For) {
            return Ok(item);
        }
        let iterations = self.iterations()?;
        Ok(self.finish(
            item.range.start,
            ExprKind::Comprehension(Box::new(item), iterations),
        ))
    }

    fn matrix(&mut self) -> Parsed<ExprKind> {
        self.bump();
        let rows = self.separated(Kind::Semicolon, |parser| {
            Ok(parser.separated(Kind::Comma, Self::expression)?.into())
        })?;
        self.expect(Kind::RightBracket)?;
        Ok(ExprKind::Matrix(rows.into()))
    }

    pub(super) fn iterations(&mut self) -> Parsed<Box<[Iteration]>> {
        let iterations = self.separated(Kind::Comma, |parser| {
            let name = parser.ident()?.name;
            let range = if parser.eat(Kind::In) {
                Some(parser.expression()?)
            } else {
                None
            };
            Ok(Iteration { name, range })
        })?;
        Ok(iterations.into())
    }

    fn call(&mut self, function: Reference) -> Parsed<Box<Call>> {
        self.expect(Kind::LeftParen)?;
        let (mut positional, mut named) = (Vec::new(), Vec::new());
        self.list(Kind::RightParen, |parser| {
            if parser.sees(Kind::Ident, Kind::Equals) {
                let name = parser.ident()?.name;
                parser.bump();
                named.push((name, parser.call_argument()?));
            } else {
                let argument = parser.call_argument()?;
                positional.push(parser.comprehension(argument)?);
            }
            Ok(())
        })?;
        Ok(Box::new(Call {
            function,
            positional: positional.into(),
            named: named.into(),
        }))
    }

    fn call_argument(&mut self) -> Parsed<Expr> {
        let start = self.start();
        if !self.eat(Kind::Function) {
            return self.expression();
        }
        let function = self.name()?;
        let call = self.nested(|parser| parser.call(function))?;
        Ok(self.finish(start, ExprKind::PartialCall(call)))
    }

    /// A dotted name without subscripts.
    pub(super) fn name(&mut self) -> Parsed<Reference> {
        self.dotted(|_| Ok(Box::default()))
    }

    pub(super) fn reference(&mut self) -> Parsed<Reference> {
        self.dotted(Self::subscripts)
    }

    fn dotted(
        &mut self,
        subscripts: impl Fn(&mut Self) -> Parsed<Box<[Expr]>>,
    ) -> Parsed<Reference> {
        let start = self.start();
        let global = self.eat(Kind::Dot);
        let mut parts = Vec::with_capacity(1);
        loop {
            parts.push(Part {
                name: self.ident()?.name,
                subscripts: subscripts(self)?,
            });
            if !self.sees(Kind::Dot, Kind::Ident) {
                return Ok(Reference {
                    global,
                    parts: parts.into(),
                    range: self.since(start),
                });
            }
            self.bump();
        }
    }

    /// The subscripts that follow, if any.
    pub(super) fn subscripts(&mut self) -> Parsed<Box<[Expr]>> {
        if !self.eat(Kind::LeftBracket) {
            return Ok(Box::default());
        }
        let subscripts = self.list(Kind::RightBracket, |parser| match parser.peek() {
            Kind::Colon => Ok(Expr {
                kind: ExprKind::Colon,
                range: parser.bump().range,
            }),
            _ => parser.expression(),
        })?;
        Ok(subscripts.into())
    }
}
