//! What libraries say about their own and each other's versions.

use unitcheck_syntax::ast::{self, Argument, ExprKind};

use super::Entry;

fn text<'a>(arguments: &'a [Argument], name: &str) -> Option<&'a str> {
    match ast::value_of(arguments, name)? {
        ExprKind::String(text) => Some(text),
        _ => None,
    }
}

/// The version of `library` that the entry's `uses` annotation asks for.
pub(super) fn wanted<'a>(entry: &'a Entry, library: &str) -> Option<&'a str> {
    let uses = ast::named(&entry.class()?.1.annotation, "uses");
    uses.flat_map(|uses| ast::named(&uses.arguments, library))
        .find_map(|used| text(&used.arguments, "version"))
}

/// The names in the entry's `uses` annotation.
pub(super) fn used(entry: &Entry) -> impl Iterator<Item = &str> {
    let annotation = entry
        .class()
        .map_or(&[][..], |(_, class)| &class.annotation);
    let arguments = ast::named(annotation, "uses").flat_map(|uses| &uses.arguments);
    arguments.map(|argument| argument.name.as_str())
}

/// The version in the annotation, or else the one in the name, as in `Modelica 4.0.0`.
pub(super) fn of(entry: &Entry) -> Option<String> {
    let in_name = || {
        let version = entry.stem().split_once([' ', '-'])?.1.to_owned();
        (!numbers(&version).is_empty()).then_some(version)
    };
    entry
        .class()
        .and_then(|(_, class)| text(&class.annotation, "version"))
        .map(str::to_owned)
        .or_else(in_name)
}

/// `3.2.3+maint.om` gives 3, 2, 3. Trailing zeros are dropped, so that `4.0` is `4.0.0`.
pub(super) fn numbers(version: &str) -> Vec<u32> {
    let main = version.split([' ', '+', '-']).next().unwrap_or_default();
    let mut numbers: Vec<u32> = main
        .split('.')
        .map_while(|number| number.parse().ok())
        .collect();
    while numbers.last() == Some(&0) {
        numbers.pop();
    }
    numbers
}

/// How well an entry serves a request for a version. The best sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Exact,
    /// Its `conversion` annotation says that models of the wanted version need no change.
    Compatible,
    SameMajor,
    Other,
}

pub(super) fn fit(entry: &Entry, wanted: &str) -> Fit {
    let (own, wanted) = (numbers(&of(entry).unwrap_or_default()), numbers(wanted));
    let annotation = entry
        .class()
        .map_or(&[][..], |(_, class)| &class.annotation);
    let mut unchanged = ast::named(annotation, "conversion")
        .flat_map(|conversion| ast::named(&conversion.arguments, "noneFromVersion"));
    let is_wanted = |from: &ast::Modification| {
        from.value.as_ref().is_some_and(
            |value| matches!(&value.kind, ExprKind::String(text) if numbers(text) == wanted),
        )
    };
    if own == wanted {
        Fit::Exact
    } else if unchanged.any(is_wanted) {
        Fit::Compatible
    } else if own.first() == wanted.first() {
        Fit::SameMajor
    } else {
        Fit::Other
    }
}
