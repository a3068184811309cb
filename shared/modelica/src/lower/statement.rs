//! Equations and algorithm statements.

use unitcheck_syntax::ast::{Branch, Expr, ExprKind, Iteration, Statement, StatementKind};

use super::Lowering;
use super::operand::Form;
use unitcheck_frontend::evaluate::Value;
use unitcheck_frontend::tree::Class;

impl<'a> Lowering<'a> {
    pub(super) fn body(&mut self, class: &'a Class<'a>) {
        self.check_constants_exist(class);
        self.statements(&class.definition.body);
        if self.settings.check && self.is_function && self.is_own_text() {
            self.check_derivatives(class);
        }
    }

    /// Whether the text at hand is that of the instance's own class, rather than of a base.
    pub(super) fn is_own_text(&self) -> bool {
        std::ptr::eq(self.scope.class, self.root.class)
    }

    pub(super) fn count_equation(&mut self) {
        if self.is_own_text() {
            let equations = &mut self.summary.equations;
            *if self.statement.has_unresolved {
                &mut equations.unresolved
            } else {
                &mut equations.checked
            } += 1;
        }
    }

    fn statements(&mut self, statements: &'a [Statement]) {
        let outside = self.settings;
        for statement in statements {
            self.check_options(&statement.annotation);
            self.settings = outside.annotated(&statement.annotation);
            if self.settings.check {
                self.one_statement(statement);
            } else if self.is_own_text() {
                self.summary.equations.switched_off += count(std::slice::from_ref(statement));
            }
        }
        self.settings = outside;
    }

    fn one_statement(&mut self, statement: &'a Statement) {
        match &statement.kind {
            StatementKind::Equate(left, right) => {
                if self.check(statement.range, |this| this.equation(left, right)) {
                    self.note_affine_equation(left, right);
                }
                self.count_equation();
            }
            StatementKind::Call(call) => {
                self.check(statement.range, |this| this.discard(call));
                self.count_equation();
            }
            StatementKind::Connect(ends) => self.connect(ends, statement.range),
            StatementKind::If(branches) => self.branches(branches),
            StatementKind::When(branches) => branches.iter().for_each(|branch| self.branch(branch)),
            StatementKind::While(branch) => self.branch(branch),
            StatementKind::For(iterations, body) => self.for_loop(iterations, body),
            StatementKind::Break | StatementKind::Return => {}
        }
    }

    fn equation(&mut self, left: &'a Expr, right: &'a Expr) {
        let ExprKind::Tuple(targets) = &left.kind else {
            let (left, right) = (self.expression(left), self.expression(right));
            return self.equate(left, right);
        };
        let value = self.outputs(right);
        let outputs = if let Form::Outputs(outputs) = value.form {
            outputs
        } else {
            vec![value]
        };
        for (target, output) in targets.iter().zip(outputs) {
            if let Some(target) = target {
                let target = self.expression(target);
                self.equate(target, output);
            }
        }
    }

    fn condition(&mut self, branch: &'a Branch) {
        if let Some(condition) = &branch.condition {
            self.check(condition.range, |this| this.discard(condition));
        }
    }

    fn branch(&mut self, branch: &'a Branch) {
        self.condition(branch);
        self.statements(&branch.body);
    }

    /// A condition that can be evaluated selects a branch; all others constrain theirs.
    fn branches(&mut self, branches: &'a [Branch]) {
        if self.dormant.is_some() {
            return branches.iter().for_each(|branch| self.branch(branch));
        }
        let mut is_settled = false;
        for branch in branches {
            if is_settled {
                self.summary.inactive.extend(
                    branch
                        .condition
                        .as_ref()
                        .map(|condition| self.scope.span(condition.range)),
                );
                self.leave_out(&branch.body);
                continue;
            }
            self.condition(branch);
            match branch
                .condition
                .as_ref()
                .and_then(|condition| self.evaluate(condition))
            {
                Some(Value::Boolean(false)) => self.leave_out(&branch.body),
                value => {
                    is_settled = value.is_some();
                    self.statements(&branch.body);
                }
            }
        }
    }

    fn leave_out(&mut self, statements: &'a [Statement]) {
        if let Some((first, last)) = statements.first().zip(statements.last()) {
            self.summary
                .inactive
                .push(self.scope.span(first.range.to(last.range)));
            self.summary.equations.inactive += if self.is_own_text() {
                count(statements)
            } else {
                0
            };
        }
    }

    fn for_loop(&mut self, iterations: &'a [Iteration], body: &'a [Statement]) {
        let outside = self.indices.len();
        for iteration in iterations {
            let index = std::cell::RefCell::new(None);
            let range = iteration
                .range
                .as_ref()
                .map_or(self.statement.range, |range| range.range);
            self.check(range, |this| {
                *index.borrow_mut() = Some(this.index_of(iteration))
            });
            self.push_index(iteration, index.into_inner());
        }
        self.statements(body);
        self.pop_indices(outside);
    }
}

/// How many equations there are, at any depth.
fn count(statements: &[Statement]) -> usize {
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
