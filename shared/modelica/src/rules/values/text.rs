//! The places in a class's own text that the rules look at.

use unitcheck_frontend::tree::{Attribute, Instance, Member, Primitive, Scope, Scoped, Tree};
use unitcheck_report::Span;
use unitcheck_syntax::ast::{
    self, Argument, Call, Change, Declaration, Declared, Element, Expr, ExprKind, Iteration,
    Modification, Name, Range, Reference, Statement, StatementKind,
};

use crate::settings::Settings;

/// What stands opposite an expression.
#[derive(Clone, Copy)]
pub(super) enum Left<'a> {
    Variable(&'a Instance<'a>),
    Expr(&'a Expr),
    Position(&'a Call, usize),
    Named(&'a Call, &'a Name),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Equal,
    Start,
    Comparison,
}

/// Two things that must be in one unit. Each branch of an `if` makes a pair of its own.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub left: Left<'a>,
    pub right: Scoped<'a>,
    pub relation: Relation,
    pub range: Range,
}

impl Pair<'_> {
    pub fn span(&self) -> Span {
        self.right.scope.span(self.range)
    }
}

#[derive(Default)]
pub(super) struct Text<'a> {
    /// The components that it declares.
    pub components: Vec<&'a Instance<'a>>,
    pub pairs: Vec<Pair<'a>>,
    /// Sums, but for those that are a side of a pair or a term of another.
    pub sums: Vec<Scoped<'a>>,
    pub products: Vec<Scoped<'a>>,
    /// The arguments of `sin`, `cos` and `tan`.
    pub angles: Vec<Scoped<'a>>,
    pub connections: Vec<(&'a [Reference; 2], Range)>,
}

impl<'a> Text<'a> {
    pub fn of(tree: &Tree<'a>, root: &'a Instance<'a>, settings: Settings) -> Self {
        let class = root.class;

        let mut walk = Walk {
            tree,
            scope: Scope {
                instance: root,
                class,
            },
            settings,
            text: Self::default(),
        };
        walk.bases(root, class.definition);
        for element in &class.definition.elements {
            if let Element::Declaration(Declaration {
                declared: Declared::Component(declared),
                ..
            }) = element
                && let Some(component) = tree.component(root, &declared.name.name)
                && settings.annotated(&declared.annotation).check
            {
                walk.text.components.push(component);
                walk.modification(component, &declared.modification);
            }
        }
        walk.statements(&class.definition.body);
        walk.text
    }

    /// Every sum that is no term of another.
    pub fn all_sums(&self) -> impl Iterator<Item = Scoped<'a>> {
        let sides = self.pairs.iter().flat_map(|pair| match pair.left {
            Left::Expr(expr) => [Some(Scoped { expr, ..pair.right }), Some(pair.right)],
            _ => [None, Some(pair.right)],
        });
        let is_sum = |side: &Scoped| matches!(side.expr.kind, ExprKind::Sum(_));
        sides
            .flatten()
            .filter(is_sum)
            .chain(self.sums.iter().copied())
    }
}

struct Walk<'w, 'a> {
    tree: &'w Tree<'a>,
    scope: Scope<'a>,
    settings: Settings,
    text: Text<'a>,
}

impl<'a> Walk<'_, 'a> {
    fn bases(&mut self, instance: &'a Instance<'a>, class: &'a ast::Class) {
        if let ast::Form::Extension(modification) = &class.form {
            self.modification(instance, modification);
        }
        for element in &class.elements {
            if let Element::Extends(base) = element {
                self.modification(instance, &base.modification);
            }
        }
    }

    fn modification(&mut self, instance: &'a Instance<'a>, modification: &'a Modification) {
        let primitive = self.tree.primitive(instance);
        match modification.value.as_deref() {
            Some(value) if primitive == Some(Primitive::Real) => self.pair(
                Left::Variable(instance),
                value,
                Relation::Equal,
                modification.range,
            ),
            Some(value) => self.expression(value),
            None => {}
        }
        match primitive {
            Some(Primitive::Real) => {
                for start in ast::named(&modification.arguments, Attribute::Start.name()) {
                    if let Some(value) = &start.value {
                        self.pair(
                            Left::Variable(instance),
                            value,
                            Relation::Start,
                            start.range,
                        );
                    }
                }
            }
            Some(_) => {}
            None => modification
                .arguments
                .iter()
                .for_each(|argument| self.argument(instance, argument)),
        }
    }

    fn argument(&mut self, instance: &'a Instance<'a>, argument: &'a Argument) {
        let member = match self.tree.member(instance, &argument.name) {
            Some(Member::Component(component)) => component,
            Some(Member::Class(class)) => self.tree.plain(class),
            _ => return,
        };
        match &argument.change {
            Change::Modify(modification) => self.modification(member, modification),
            Change::Redeclare(declaration) => match &declaration.declared {
                Declared::Component(component) => {
                    self.modification(member, &component.modification)
                }
                Declared::Class(class) => self.bases(member, class),
            },
            Change::Remove | Change::Disconnect(_) => {}
        }
    }

    fn statements(&mut self, statements: &'a [Statement]) {
        for statement in statements {
            if !self.settings.annotated(&statement.annotation).check {
                continue;
            }
            match &statement.kind {
                StatementKind::Equate(left, right) => {
                    self.sides(left, right, Relation::Equal, statement.range)
                }
                StatementKind::Call(call) => self.expression(call),
                StatementKind::Connect(ends) => self.text.connections.push((ends, statement.range)),
                StatementKind::If(branches) | StatementKind::When(branches) => {
                    self.branches(branches)
                }
                StatementKind::While(branch) => self.branches(std::slice::from_ref(branch)),
                StatementKind::For(indices, body) if !self.hides_variable(indices) => {
                    self.statements(body)
                }
                StatementKind::For(..) | StatementKind::Break | StatementKind::Return => {}
            }
        }
    }

    /// Inside such a loop, a name would be taken for the wrong thing.
    fn hides_variable(&self, indices: &[Iteration]) -> bool {
        indices.iter().any(|index| {
            let hidden = self.tree.component(self.scope.instance, &index.name);
            hidden.is_some_and(|hidden| self.tree.primitive(hidden) == Some(Primitive::Real))
        })
    }

    fn branches(&mut self, branches: &'a [ast::Branch]) {
        for branch in branches {
            branch
                .condition
                .iter()
                .for_each(|condition| self.expression(condition));
            self.statements(&branch.body);
        }
    }

    /// A name goes to the left.
    fn sides(&mut self, left: &'a Expr, right: &'a Expr, relation: Relation, range: Range) {
        let is_name = |side: &Expr| matches!(side.kind, ExprKind::Reference(_));
        let (left, right) = if is_name(right) && !is_name(left) {
            (right, left)
        } else {
            (left, right)
        };
        self.terms(left);
        self.pair(Left::Expr(left), right, relation, range);
    }

    fn pair(&mut self, left: Left<'a>, right: &'a Expr, relation: Relation, range: Range) {
        if let ExprKind::If(branches, otherwise) = &right.kind {
            for (condition, value) in branches {
                self.expression(condition);
                self.pair(left, value, relation, range);
            }
            return self.pair(left, otherwise, relation, range);
        }
        self.text.pairs.push(Pair {
            left,
            right: self.scoped(right),
            relation,
            range,
        });
        self.terms(right);
    }

    fn scoped(&self, expr: &'a Expr) -> Scoped<'a> {
        Scoped {
            expr,
            scope: self.scope,
        }
    }

    fn terms(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Sum(terms) => terms.iter().for_each(|(_, term)| self.terms(term)),
            ExprKind::Negate(operand) => self.terms(operand),
            _ => self.expression(expr),
        }
    }

    fn expression(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Sum(_) => {
                self.text.sums.push(self.scoped(expr));
                self.terms(expr);
            }
            ExprKind::Product(factors) => {
                self.text.products.push(self.scoped(expr));
                factors
                    .iter()
                    .for_each(|(_, factor)| self.expression(factor));
            }
            ExprKind::Compare(_, sides) => {
                self.sides(&sides[0], &sides[1], Relation::Comparison, expr.range)
            }
            ExprKind::Call(call) => self.call(call, expr.range),
            ExprKind::Negate(operand)
            | ExprKind::Not(operand)
            | ExprKind::Index(operand, _)
            | ExprKind::Field(operand, _) => self.expression(operand),
            ExprKind::Comprehension(element, indices) if !self.hides_variable(indices) => {
                self.expression(element)
            }
            ExprKind::Power(operands) => self.each(&operands[..]),
            ExprKind::And(operands) | ExprKind::Or(operands) | ExprKind::Array(operands) => {
                self.each(operands)
            }
            ExprKind::Matrix(rows) => rows.iter().for_each(|row| self.each(row)),
            ExprKind::If(branches, otherwise) => {
                for (condition, value) in branches {
                    self.expression(condition);
                    self.expression(value);
                }
                self.expression(otherwise);
            }
            _ => {}
        }
    }

    fn each(&mut self, operands: &'a [Expr]) {
        operands.iter().for_each(|operand| self.expression(operand));
    }

    fn call(&mut self, call: &'a Call, range: Range) {
        let name = call.function.parts.last().map_or("", |last| &last.name);
        match (name, &call.positional[..]) {
            ("sin" | "cos" | "tan", [angle]) => {
                self.text.angles.push(self.scoped(angle));
                self.expression(angle);
            }
            ("min" | "max" | "mod" | "rem", [left, right]) => {
                self.sides(left, right, Relation::Comparison, range)
            }
            ("reinit", [left, right]) => self.sides(left, right, Relation::Equal, range),
            _ => {
                for (at, argument) in call.positional.iter().enumerate() {
                    self.pair(
                        Left::Position(call, at),
                        argument,
                        Relation::Equal,
                        argument.range,
                    );
                }
                for (name, argument) in &call.named {
                    self.pair(
                        Left::Named(call, name),
                        argument,
                        Relation::Equal,
                        argument.range,
                    );
                }
            }
        }
    }
}
