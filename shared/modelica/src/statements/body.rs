//! Equations and algorithm statements.

use std::cell::OnceCell;
use std::rc::Rc;

use unitcheck_frontend::evaluate::Value;
use unitcheck_frontend::tree::{Class, Scoped};
use unitcheck_syntax::ast::{
    self, Argument, Branch, ExprKind, Iteration, Reference, StatementKind,
};

use super::{Listing, Selection};
use crate::constrain::{Kind, Loop, Position, Statement};
use crate::fault::Gap;
use crate::frame::Frame;

pub(super) struct Body<'b, 'a> {
    frame: &'b mut Frame<'a>,
    listing: &'b mut Listing<'a>,
    takes_all_branches: bool,
    /// The text is that of the instance's own class, rather than of a base.
    is_own: bool,
}

impl<'a> Body<'_, 'a> {
    pub fn list(
        frame: &mut Frame<'a>,
        class: &'a Class<'a>,
        selection: Selection,
        listing: &mut Listing<'a>,
    ) {
        let position = Position::in_class(frame, class);
        let mut body = Body {
            is_own: std::ptr::eq(class, frame.root.class),
            takes_all_branches: selection.takes_all_branches(),
            frame,
            listing,
        };
        body.statements(&position, &class.definition.body);
        if body.is_own {
            body.options(&position, &class.definition.annotation);
            if position.settings.check && body.frame.is_function() {
                body.derivatives(&position);
            }
        }
    }

    fn add(&mut self, kind: Kind<'a>, position: Position<'a>) {
        self.listing.statements.push(Statement::new(kind, position));
    }

    fn add_equation(&mut self, kind: Kind<'a>, position: Position<'a>) {
        let is_counted = self.is_own;
        self.listing.statements.push(Statement {
            kind,
            position,
            is_counted,
        });
    }

    fn leave(&mut self, gap: Gap<'a>, position: &Position<'a>) {
        self.listing
            .gaps
            .push((gap, position.scope.class, position.span()));
    }

    fn options(&mut self, position: &Position<'a>, annotation: &[Argument]) {
        for range in position.settings.misspelt(annotation) {
            self.leave(Gap::MisspeltOption, &position.at(range));
        }
    }

    fn statements(&mut self, outside: &Position<'a>, statements: &'a [ast::Statement]) {
        for statement in statements {
            self.options(outside, &statement.annotation);
            let position = Position {
                settings: outside.settings.annotated(&statement.annotation),
                ..outside.at(statement.range)
            };
            if position.settings.check {
                self.statement(position, statement);
            } else if self.is_own {
                self.listing.equations.switched_off += count(std::slice::from_ref(statement));
            }
        }
    }

    fn statement(&mut self, position: Position<'a>, statement: &'a ast::Statement) {
        match &statement.kind {
            StatementKind::Equate(left, right) => {
                self.add_equation(Kind::Equation(left, right), position)
            }
            StatementKind::Call(call) => self.add_equation(Kind::Expression(call), position),
            StatementKind::Connect(ends) if self.is_broken(&position, ends) => {}
            StatementKind::Connect(ends) => self.add_equation(Kind::Connect(ends), position),
            StatementKind::If(branches) if !self.takes_all_branches => {
                self.selected(&position, branches)
            }
            StatementKind::If(branches) | StatementKind::When(branches) => branches
                .iter()
                .for_each(|branch| self.branch(&position, branch)),
            StatementKind::While(branch) => self.branch(&position, branch),
            StatementKind::For(iterations, body) => self.for_loop(position, iterations, body),
            StatementKind::Break | StatementKind::Return => {}
        }
    }

    /// Whether `break` has taken out the connection, or one of its ends.
    fn is_broken(&self, position: &Position<'a>, references: &[Reference; 2]) -> bool {
        let same = |a: &Reference, b: &Reference| a.to_string() == b.to_string();
        let is_named = |ends: &&[Reference; 2]| {
            (0..2).any(|at| same(&ends[at], &references[0]) && same(&ends[1 - at], &references[1]))
        };
        let tree = self.frame.env.tree;
        let (layout, own) = (
            tree.layout_of(self.frame.root),
            tree.layout(position.scope.class),
        );
        references
            .iter()
            .any(|end| layout.has_removed(&end.parts[0].name, own))
            || (!self.is_own && layout.disconnected.iter().any(is_named))
    }

    fn condition(&mut self, position: &Position<'a>, branch: &'a Branch) {
        if let Some(condition) = &branch.condition {
            self.add(Kind::Expression(condition), position.at(condition.range));
        }
    }

    fn branch(&mut self, position: &Position<'a>, branch: &'a Branch) {
        self.condition(position, branch);
        self.statements(position, &branch.body);
    }

    /// A condition that can be evaluated selects a branch; all others constrain theirs.
    fn selected(&mut self, position: &Position<'a>, branches: &'a [Branch]) {
        let (scope, mut is_settled) = (position.scope, false);
        for branch in branches {
            let condition = branch.condition.as_ref();
            if is_settled {
                self.listing
                    .inactive
                    .extend(condition.map(|condition| scope.span(condition.range)));
                self.leave_out(position, &branch.body);
                continue;
            }
            self.condition(position, branch);
            position.enter(self.frame);
            match condition.and_then(|expr| self.frame.evaluator.evaluate(Scoped { expr, scope })) {
                Some(Value::Boolean(false)) => self.leave_out(position, &branch.body),
                value => {
                    is_settled = value.is_some();
                    self.statements(position, &branch.body);
                }
            }
        }
    }

    fn leave_out(&mut self, position: &Position<'a>, statements: &'a [ast::Statement]) {
        if let Some((first, last)) = statements.first().zip(statements.last()) {
            self.listing
                .inactive
                .push(position.scope.span(first.range.to(last.range)));
            if self.is_own {
                self.listing.equations.inactive += count(statements);
            }
        }
    }

    fn for_loop(
        &mut self,
        mut position: Position<'a>,
        iterations: &'a [Iteration],
        body: &'a [ast::Statement],
    ) {
        for iteration in iterations {
            let own = Rc::new(Loop {
                iteration,
                outer: position.in_loop.clone(),
                index: OnceCell::new(),
            });
            let range = iteration
                .range
                .as_ref()
                .map_or(position.range, |range| range.range);
            self.add(Kind::Loop(own.clone()), position.at(range));
            position.in_loop = Some(own);
        }
        self.statements(&position, body);
    }

    fn derivatives(&mut self, position: &Position<'a>) {
        for annotation in ast::named(&position.scope.class.definition.annotation, "derivative") {
            if let Some(ExprKind::Reference(name)) =
                annotation.value.as_ref().map(|value| &value.kind)
            {
                match self.frame.env.tree.class(position.scope, name) {
                    Ok(function) => self.add(
                        Kind::Derivative(function, annotation),
                        position.at(annotation.range),
                    ),
                    Err(unresolved) => self.leave(Gap::Unresolved(unresolved), position),
                }
            }
        }
    }
}

/// How many equations there are, at any depth.
fn count(statements: &[ast::Statement]) -> usize {
    let each = statements.iter().map(|statement| match &statement.kind {
        StatementKind::If(branches) | StatementKind::When(branches) => {
            branches.iter().map(|branch| count(&branch.body)).sum()
        }
        StatementKind::While(branch) => count(&branch.body),
        StatementKind::For(_, body) => count(body),
        StatementKind::Break | StatementKind::Return => 0,
        _ => 1,
    });
    each.sum()
}
