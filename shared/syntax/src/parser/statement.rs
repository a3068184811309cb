//! Equations and algorithm statements.

use super::{Parsed, Parser};
use crate::ast::{Branch, Expr, ExprKind, Reference, Statement, StatementKind};
use crate::token::Kind;

impl Parser<'_> {
    /// Statements up to the end of their section or block.
    pub(super) fn statements(&mut self) -> Vec<Statement> {
        let mut statements = Vec::new();
        while !self.at_section_end()
            && !matches!(
                self.peek(),
                Kind::Else | Kind::Elseif | Kind::Elsewhen | Kind::Annotation
            )
        {
            let began = self.at;
            match self.nested(Self::statement) {
                Ok(statement) => statements.push(statement),
                Err(_) => self.recover(began),
            }
        }
        statements.shrink_to_fit();
        statements
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let start = self.start();
        let kind = match self.peek() {
            Kind::If => StatementKind::If(self.branches(Kind::If, Kind::Elseif)?),
            Kind::When => StatementKind::When(self.branches(Kind::When, Kind::Elsewhen)?),
            Kind::For => {
                let iterations = self
                    .header(Kind::Loop, Self::iterations)
                    .unwrap_or_default();
                StatementKind::For(iterations, self.loop_body(Kind::For)?)
            }
            Kind::While => {
                let condition = self.header(Kind::Loop, Self::expression);
                StatementKind::While(Box::new(Branch {
                    condition,
                    body: self.loop_body(Kind::While)?,
                }))
            }
            Kind::Connect => StatementKind::Connect(self.connect()?),
            Kind::Break | Kind::Return => {
                if self.bump().kind == Kind::Break {
                    StatementKind::Break
                } else {
                    StatementKind::Return
                }
            }
            _ => self.equation()?,
        };
        let range = self.since(start);
        let annotation = self.description()?.into();
        self.semicolon()?;
        Ok(Statement {
            kind,
            annotation,
            range,
        })
    }

    fn equation(&mut self) -> Parsed<StatementKind> {
        let left = self.simple_expression()?;
        if self.eat(Kind::Equals) || self.eat(Kind::Assign) {
            Ok(StatementKind::Equate(left, self.expression()?))
        } else if matches!(left.kind, ExprKind::Call(_)) {
            Ok(StatementKind::Call(left))
        } else {
            Err(self.expected("`=` or `:=`"))
        }
    }

    pub(super) fn connect(&mut self) -> Parsed<Box<[Reference; 2]>> {
        self.bump();
        self.expect(Kind::LeftParen)?;
        let from = self.reference()?;
        self.expect(Kind::Comma)?;
        let to = self.reference()?;
        self.expect(Kind::RightParen)?;
        Ok(Box::new([from, to]))
    }

    /// What stands between a keyword and `close`. A broken header is skipped, so that the
    /// block's `end` still finds its block.
    fn header<T>(&mut self, close: Kind, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Option<T> {
        self.bump();
        let parsed = parse(self).and_then(|header| self.expect(close).map(|_| header));
        while parsed.is_err() && !self.at_section_end() {
            if [close, Kind::Semicolon].contains(&self.bump().kind) {
                break;
            }
        }
        parsed.ok()
    }

    fn branches(&mut self, keyword: Kind, alternative: Kind) -> Parsed<Vec<Branch>> {
        let mut branches = Vec::new();
        loop {
            let unreadable = Expr {
                kind: ExprKind::Colon,
                range: self.token(0).range,
            };
            let condition = self
                .header(Kind::Then, Self::expression)
                .unwrap_or(unreadable);
            branches.push(Branch {
                condition: Some(condition),
                body: self.statements(),
            });
            if self.peek() != alternative {
                break;
            }
        }
        if keyword == Kind::If && self.eat(Kind::Else) {
            branches.push(Branch {
                condition: None,
                body: self.statements(),
            });
        }
        self.close(keyword)?;
        branches.shrink_to_fit();
        Ok(branches)
    }

    fn loop_body(&mut self, keyword: Kind) -> Parsed<Vec<Statement>> {
        let body = self.statements();
        self.close(keyword)?;
        Ok(body)
    }

    fn close(&mut self, keyword: Kind) -> Parsed<()> {
        if !self.sees(Kind::End, keyword) {
            let word = keyword.describe();
            return Err(self.error(
                self.token(0).range,
                format!("expected `end {}`", word.trim_matches('`')),
            ));
        }
        self.at += 2;
        Ok(())
    }
}
