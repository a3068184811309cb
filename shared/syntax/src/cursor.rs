//! What stands at a place in the text.

use crate::ast::{
    Argument, Change, Class, Declaration, Declared, Element, Expr, ExprKind, Extends, Form,
    Iteration, Modification, Name, Range, Reference, Statement, StatementKind,
};

/// The innermost thing at a byte that has a meaning of its own.
#[derive(Clone, Debug)]
pub enum Cursor<'a> {
    /// The name in a declaration or a modifier, as the way to it from the class.
    Member(Vec<Name>, Range),
    /// The name of a class: a type or a base.
    Class(&'a Reference),
    Import(&'a Reference),
    /// One end of a connection.
    Connector(&'a Reference),
    Expression(&'a Expr),
}

impl<'a> Cursor<'a> {
    /// In the text of `class`. Of the classes inside it, only short ones are entered.
    pub fn new(class: &'a Class, offset: usize) -> Option<Self> {
        Finder(offset).class(class, Some(&[]))
    }
}

#[derive(Clone, Copy)]
struct Finder(usize);

/// The member that is being modified. `None` where it has no name from the class.
type Way<'w> = Option<&'w [Name]>;

fn longer(way: Way<'_>, name: &Name) -> Option<Vec<Name>> {
    Some([way?, std::slice::from_ref(name)].concat())
}

impl Finder {
    fn is_in(self, range: Range) -> bool {
        range.bytes().contains(&self.0)
    }

    fn class<'a>(self, class: &'a Class, way: Way<'_>) -> Option<Cursor<'a>> {
        let mut imports = class.imports.iter().map(|import| &import.path);
        let in_element = |element: &'a Element| match element {
            Element::Extends(clause) => self.extends(clause, way),
            Element::Declaration(declaration) => self.declaration(declaration, way),
        };
        (class.elements.iter().find_map(in_element))
            .or_else(|| self.statements(&class.body))
            .or_else(|| {
                imports
                    .find(|path| self.is_in(path.range))
                    .map(Cursor::Import)
            })
            .or_else(|| match &class.form {
                Form::Short { dimensions, .. } => self.any(dimensions),
                Form::Extension(modification) => self.modification(modification, way),
                _ => None,
            })
    }

    fn extends<'a>(self, clause: &'a Extends, way: Way<'_>) -> Option<Cursor<'a>> {
        match self.is_in(clause.base.range) {
            true => Some(Cursor::Class(&clause.base)),
            false => self.modification(&clause.modification, way),
        }
    }

    fn declaration<'a>(self, declaration: &'a Declaration, way: Way<'_>) -> Option<Cursor<'a>> {
        let name = declaration.name();
        let own = longer(way, &name.name);
        let found = match &declaration.declared {
            _ if self.is_in(name.range) => return Some(Cursor::Member(own?, name.range)),
            Declared::Class(class) if self.is_in(class.range) => self.class(class, None),
            Declared::Class(_) => None,
            Declared::Component(part) if self.is_in(part.class.range) => {
                Some(Cursor::Class(&part.class))
            }
            Declared::Component(part) => (self.modification(&part.modification, own.as_deref()))
                .or_else(|| self.any(part.dimensions.iter().chain(part.condition.as_deref()))),
        };
        found.or_else(|| self.extends(declaration.constraint.as_ref()?, own.as_deref()))
    }

    fn modification<'a>(self, modification: &'a Modification, way: Way<'_>) -> Option<Cursor<'a>> {
        let mut arguments = modification.arguments.iter();
        (arguments.find_map(|argument| self.argument(argument, way)))
            .or_else(|| self.any(modification.value.as_deref()))
    }

    fn argument<'a>(self, argument: &'a Argument, way: Way<'_>) -> Option<Cursor<'a>> {
        match &argument.change {
            Change::Redeclare(declaration) => self.declaration(declaration, way),
            Change::Modify(modification) if self.is_in(argument.range) => {
                let (own, start) = (longer(way, &argument.name), modification.range.start);
                let end = start + argument.name.len() as u32;
                match self.is_in(Range { start, end }) {
                    true => Some(Cursor::Member(own?, Range { start, end })),
                    false => self.modification(modification, own.as_deref()),
                }
            }
            _ => None,
        }
    }

    fn statements(self, statements: &[Statement]) -> Option<Cursor<'_>> {
        let statement = statements
            .iter()
            .find(|statement| self.is_in(statement.range))?;
        let branches = match &statement.kind {
            StatementKind::Equate(left, right) => return self.any([left, right]),
            StatementKind::Call(call) => return self.any([call]),
            StatementKind::Connect(ends) => {
                return ends
                    .iter()
                    .find(|end| self.is_in(end.range))
                    .map(Cursor::Connector);
            }
            StatementKind::For(iterations, body) => {
                return self
                    .any(ranges(iterations))
                    .or_else(|| self.statements(body));
            }
            StatementKind::If(branches) | StatementKind::When(branches) => &branches[..],
            StatementKind::While(branch) => std::slice::from_ref(&**branch),
            StatementKind::Break | StatementKind::Return => &[],
        };
        let mut branches = branches.iter();
        branches.find_map(|own| {
            self.any(&own.condition)
                .or_else(|| self.statements(&own.body))
        })
    }

    fn any<'a>(self, expressions: impl IntoIterator<Item = &'a Expr>) -> Option<Cursor<'a>> {
        let mut expressions = expressions.into_iter();
        self.expression(expressions.find(|expr| self.is_in(expr.range))?)
    }

    fn expression(self, expr: &Expr) -> Option<Cursor<'_>> {
        let inner = match &expr.kind {
            ExprKind::Reference(name) => {
                self.any(name.parts.iter().flat_map(|part| &part.subscripts))
            }
            ExprKind::Call(call) | ExprKind::PartialCall(call) => self.any(call.arguments()),
            ExprKind::Negate(one) | ExprKind::Not(one) | ExprKind::Field(one, _) => {
                self.any([&**one])
            }
            ExprKind::Sum(terms) | ExprKind::Product(terms) => {
                self.any(terms.iter().map(|(_, term)| term))
            }
            ExprKind::Power(pair) | ExprKind::Compare(_, pair) => self.any(&**pair),
            ExprKind::And(all)
            | ExprKind::Or(all)
            | ExprKind::Range(all)
            | ExprKind::Array(all) => self.any(all),
            ExprKind::If(branches, otherwise) => {
                let branches = branches
                    .iter()
                    .flat_map(|(condition, value)| [condition, value]);
                self.any(branches.chain([&**otherwise]))
            }
            ExprKind::Comprehension(value, iterations) => {
                self.any(ranges(iterations).chain([&**value]))
            }
            ExprKind::Matrix(rows) => self.any(rows.iter().flatten()),
            ExprKind::Tuple(outputs) => self.any(outputs.iter().flatten()),
            ExprKind::Index(array, indices) => self.any(indices.iter().chain([&**array])),
            _ => None,
        };
        inner.or(Some(Cursor::Expression(expr)))
    }
}

fn ranges(iterations: &[Iteration]) -> impl Iterator<Item = &Expr> {
    iterations.iter().filter_map(|own| own.range.as_ref())
}
