//! `annotation(__UnitCheck(allow={"CODE"}))`, which hides one rule's findings at one place.

use unitcheck_frontend::tree::{Class, covers};
use unitcheck_report::{Rule, Span};
use unitcheck_syntax::ast::{Argument, Declared, Element, Range, Statement, StatementKind};

use crate::settings::allowed_rules;

#[derive(Clone)]
pub(crate) struct Allowance {
    pub rule: Rule,
    /// Where its code is written.
    pub span: Span,
    /// `None` for a whole class, with the classes inside it.
    place: Option<Span>,
}

/// Those in a class's own text.
pub(crate) fn written_in(class: &Class<'_>) -> Vec<Allowance> {
    let mut all = Vec::new();
    let mut add = |annotation: &[Argument], place: Option<Range>| {
        all.extend(allowed_rules(annotation).map(|(rule, code)| Allowance {
            rule,
            span: class.file.span(code),
            place: place.map(|place| class.file.span(place)),
        }));
    };
    let mut statements: Vec<&Statement> = class.definition.body.iter().collect();
    while let Some(statement) = statements.pop() {
        add(&statement.annotation, Some(statement.range));
        match &statement.kind {
            StatementKind::If(branches) | StatementKind::When(branches) => {
                statements.extend(branches.iter().flat_map(|branch| &branch.body));
            }
            StatementKind::While(branch) => statements.extend(&branch.body),
            StatementKind::For(_, body) => statements.extend(body),
            _ => {}
        }
    }
    for element in &class.definition.elements {
        match element {
            Element::Extends(clause) => add(&clause.annotation, Some(clause.range)),
            Element::Declaration(declaration) => {
                if let Declared::Component(own) = &declaration.declared {
                    let last = own
                        .condition
                        .as_ref()
                        .map_or(own.modification.range, |last| last.range);
                    add(&own.annotation, Some(own.class.range.to(last)));
                }
            }
        }
    }
    all.sort_by_key(|allowance| allowance.place.as_ref().map(|place| place.range().len()));
    all.extend(of_whole(class));
    all
}

fn of_whole(class: &Class<'_>) -> impl Iterator<Item = Allowance> {
    allowed_rules(&class.definition.annotation).map(|(rule, code)| Allowance {
        rule,
        span: class.file.span(code),
        place: None,
    })
}

/// Those that hold in a class, the innermost first.
pub(crate) struct Allowances(Vec<Allowance>);

impl Allowances {
    pub fn of(class: &Class<'_>) -> Self {
        let mut all = written_in(class);
        all.extend(class.outwards().skip(1).flat_map(of_whole));
        Self(all)
    }

    /// The code that hides a finding of `rule` at `span`.
    pub fn find(&self, rule: Rule, span: &Span) -> Option<Span> {
        let holds = |own: &&Allowance| own.place.as_ref().is_none_or(|place| covers(place, span));
        let mut all = self.0.iter().filter(|own| own.rule == rule);
        all.find(holds).map(|own| own.span.clone())
    }
}
