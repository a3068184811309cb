//! From a name to its declaration.

use unitcheck_frontend::tree::{Class, Found, Member, Scope, Tree};
use unitcheck_report::Span;
use unitcheck_syntax::Cursor;
use unitcheck_syntax::ast::{ExprKind, Reference};

pub(super) fn at<'a>(
    tree: &'a Tree<'a>,
    class: &'a Class<'a>,
    cursor: &Cursor<'a>,
    text: &str,
    offset: usize,
) -> Option<Span> {
    let instance = tree.plain(class);
    let scope = Scope { instance, class };
    let start = |reference| up_to(reference, text, offset);
    let found = match cursor {
        Cursor::Member(names, _) => {
            let (last, above) = names.split_last()?;
            match tree.member(tree.descend(instance, above)?, last)? {
                Member::Class(class) => Found::Class(class),
                Member::Component(component) => Found::Component(component),
                Member::Broken => return None,
            }
        }
        Cursor::Class(name) => Found::Class(tree.class(scope, &start(name)?).ok()?),
        Cursor::Import(name) => tree.import(class, &start(name)?).ok()?,
        Cursor::Connector(name) => tree.lookup(scope, &start(name)?).ok()?,
        Cursor::Expression(expr) => match &expr.kind {
            ExprKind::Reference(name) => tree.lookup(scope, &start(name)?).ok()?,
            ExprKind::Call(call) | ExprKind::PartialCall(call) => {
                tree.lookup(scope, &start(&call.function)?).ok()?
            }
            _ => return None,
        },
    };
    match found {
        Found::Class(class) => Some(class.file.span(class.definition.name.range)),
        Found::Component(component) => {
            let (declaration, scope) = component.declaration?;
            Some(scope.span(declaration.name.range))
        }
        Found::Literal(_) => None,
    }
}

/// A dotted name as far as the part at `offset`.
fn up_to(reference: &Reference, text: &str, offset: usize) -> Option<Reference> {
    let range = reference.range.bytes();
    let before = text
        .get(range.start..offset)
        .filter(|_| offset < range.end)?;
    let (mut dots, mut depth, mut is_quoted) = (0, 0, false);
    for character in before.chars().skip(reference.global.into()) {
        match character {
            '\'' => is_quoted ^= true,
            '[' if !is_quoted => depth += 1,
            ']' if !is_quoted => depth -= 1,
            '.' if !is_quoted && depth == 0 => dots += 1,
            _ => {}
        }
    }
    Some(Reference {
        parts: reference.parts.iter().take(dots + 1).cloned().collect(),
        ..*reference
    })
}
