//! Where an option goes in the annotation of an equation or a declaration.

use crate::ast::{Class, Declared, Element, Form, Statement, StatementKind, VENDOR_ANNOTATION};
use crate::lexer::tokenize;
use crate::token::{Kind, Token};

/// The byte at which to insert a text, so that the equation or declaration at `offset` allows the
/// rule `code`. `None` if neither stands there.
pub fn allowance(text: &str, offset: usize, code: &str) -> Option<(usize, String)> {
    let file = crate::parse(text);
    let from = file
        .classes
        .iter()
        .find_map(|class| in_class(class, offset))?;
    let (mut at, mut insertion) = (from, format!("\"{code}\""));
    let tokens = tokenize(&text[from..]);
    let mut list = until(
        &tokens,
        &[Kind::Semicolon, Kind::Comma, Kind::Constrainedby],
    );
    at += list.last().map_or(0, |last| last.range.end as usize);
    // Each level is entered if it is there, and else written with all that it holds.
    let levels = [
        ("annotation", "(", ")"),
        (VENDOR_ANNOTATION, "(", ")"),
        ("allow", "={", "}"),
    ];
    let mut depth = 0;
    for (name, opening, _) in levels {
        let is_named = |token: &Token| &text[from..][token.range.bytes()] == name;
        let Some(found) = outermost(list).find(|&at| is_named(&list[at])) else {
            break;
        };
        let open = found + opening.len();
        list.get(open)
            .filter(|open| matches!(open.kind, Kind::LeftParen | Kind::LeftBrace))?;
        (at, depth) = (from + list[open].range.end as usize, depth + 1);
        list = until(&list[open + 1..], &[Kind::RightParen, Kind::RightBrace]);
    }
    for (name, opening, closing) in levels[depth..].iter().rev() {
        insertion = format!("{name}{opening}{insertion}{closing}");
    }
    Some(match (depth, list) {
        (0, _) => (at, format!(" {insertion}")),
        (_, []) => (at, insertion),
        _ => (at, format!("{insertion}, ")),
    })
}

/// The indices of the tokens outside all brackets, with a closing one that has no partner.
fn outermost(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let mut depth = 0_usize;
    (0..tokens.len()).filter(move |&at| {
        let is_outside = depth == 0;
        match tokens[at].kind {
            Kind::LeftParen | Kind::LeftBracket | Kind::LeftBrace => depth += 1,
            Kind::RightParen | Kind::RightBracket | Kind::RightBrace => {
                depth = depth.saturating_sub(1)
            }
            _ => {}
        }
        is_outside
    })
}

fn until<'t>(tokens: &'t [Token], ends: &[Kind]) -> &'t [Token] {
    let end = outermost(tokens).find(|&at| ends.contains(&tokens[at].kind));
    &tokens[..end.unwrap_or(tokens.len())]
}

/// A byte of the item at `offset` that lies outside brackets, before its description.
fn in_class(class: &Class, offset: usize) -> Option<usize> {
    if !class.range.bytes().contains(&offset) {
        return None;
    } else if matches!(class.form, Form::Short { .. }) {
        return Some(class.name.range.start as usize);
    }
    let in_element = |element: &Element| {
        let (start, from, end) = match element {
            Element::Extends(clause) => (clause.range.start, clause.range.start, clause.range.end),
            Element::Declaration(declaration) => match &declaration.declared {
                Declared::Class(inner) => return in_class(inner, offset),
                Declared::Component(part) => {
                    let ends = [part.name.range, part.modification.range, part.description];
                    let ends = ends
                        .into_iter()
                        .chain(part.condition.as_ref().map(|own| own.range));
                    (
                        part.class.range.start,
                        part.name.range.start,
                        ends.map(|own| own.end).max()?,
                    )
                }
            },
        };
        (start as usize..end as usize)
            .contains(&offset)
            .then_some(from as usize)
    };
    (class.elements.iter().find_map(in_element)).or_else(|| in_statements(&class.body, offset))
}

fn in_statements(statements: &[Statement], offset: usize) -> Option<usize> {
    let statement = statements
        .iter()
        .find(|own| own.range.bytes().contains(&offset))?;
    let inner = match &statement.kind {
        StatementKind::If(branches) | StatementKind::When(branches) => branches
            .iter()
            .find_map(|branch| in_statements(&branch.body, offset)),
        StatementKind::While(branch) => in_statements(&branch.body, offset),
        StatementKind::For(_, body) => in_statements(body, offset),
        _ => None,
    };
    inner.or(Some(statement.range.end as usize))
}

#[cfg(test)]
mod tests {
    use super::allowance;

    /// `@` marks the finding, and `<...>` what is inserted, with `ALL` for a whole annotation.
    #[test]
    fn the_option_joins_what_is_there() {
        for body in [
            "equation @x = f(1, 2)<ALL>; y = 1;",
            "equation @x = 1 \"a ; b\"<ALL> /* c */ ;",
            "equation connect(@a, b) annotation(<__UnitCheck(allow={\"c\"}), >Line(points={{1, 2}}));",
            "equation @x = 1 annotation (<__UnitCheck(allow={\"c\"})>);",
            "equation @x = 1 annotation(A(allow=1), __UnitCheck(<allow={\"c\"}, >literals=\"any\"));",
            "equation @x = 1 annotation(__UnitCheck(allow = {<\"c\", >\"b\"}));",
            "equation for i in 1:2 loop @x = 1<ALL>; end for;",
            "equation if @x == 1 then y = 1; end if<ALL>;",
            "Real a, b(start=@1, min=0) = 2 \"text\"<ALL>, c;",
            "replaceable A a(k=@1)<ALL> constrainedby B;",
            "extends A(k=@1, l=2)<ALL>;",
            "type T = Real(unit=@\"x\", min=0)<ALL>;",
        ] {
            let marked = format!("model M {body} end M;");
            let (before, rest) = marked.split_once('<').unwrap();
            let (inserted, after) = rest.split_once('>').unwrap();
            let inserted = inserted.replace("ALL", " annotation(__UnitCheck(allow={\"c\"}))");
            let text = before.replace('@', "") + after;
            let found = allowance(&text, before.find('@').unwrap(), "c");
            assert_eq!(found, Some((before.len() - 1, inserted)), "{body}");
        }
    }
}
