//! Expandable connectors, whose members are whatever any connection puts on them.

use unitcheck_frontend::tree::{Instance, Primitive, Tree};
use unitcheck_syntax::ast::Name;

use super::connect::{End, join_variables};
use super::context::Context;

/// At least one end is a bus, or an undeclared member of one.
pub(super) fn join_bus<'a>(cx: &mut Context<'_, 'a>, left: &End<'a>, right: &End<'a>) {
    let is_open = |end: &End<'a>| cx.tree.layout_of(end.access.instance).is_expandable;
    if is_open(left) && is_open(right) {
        return cx.out.links.push([left.clone(), right.clone()]);
    }
    for names in declared_signals(
        cx.tree,
        if is_open(left) { right } else { left }.access.instance,
    ) {
        join_signal(cx, left, right, &names);
    }
}

pub(super) fn join_signal<'a>(
    cx: &mut Context<'_, 'a>,
    left: &End<'a>,
    right: &End<'a>,
    names: &[Name],
) {
    if let [Some(left), Some(right)] = [left, right].map(|end| signal_of(cx, end, names)) {
        for end in [&left, &right]
            .into_iter()
            .filter(|end| !end.access.signal.is_empty())
        {
            cx.out.signals.push(end.names(cx.frame.root));
        }
        join_variables(cx, &left, &right);
    }
}

/// The member of an end at `names`, declared or not. `None` if it is no Real.
fn signal_of<'a>(cx: &Context<'_, 'a>, end: &End<'a>, names: &[Name]) -> Option<End<'a>> {
    let mut end = end.clone();
    for name in names {
        match cx
            .tree
            .component(end.access.instance, name)
            .filter(|_| end.access.signal.is_empty())
        {
            Some(member) => end = end.member(member),
            None if cx.tree.layout_of(end.access.instance).is_expandable => {
                end.access.signal.push(name.clone());
                end.side = end.side.field(name);
            }
            None => return None,
        }
    }
    (!end.access.signal.is_empty()
        || cx.tree.primitive(end.access.instance) == Some(Primitive::Real))
    .then_some(end)
}

impl<'a> End<'a> {
    /// The way to it from `root`.
    pub fn names(&self, root: &Instance<'a>) -> Vec<Name> {
        let declared = self.access.instance.path_from(root).into_iter();
        let declared = declared.map(|instance| instance.name.clone());
        declared.chain(self.access.signal.iter().cloned()).collect()
    }
}

/// The ways to the Real variables of a connector; the empty one if it is a Real itself.
pub(crate) fn declared_signals<'a>(tree: &Tree<'a>, connector: &'a Instance<'a>) -> Vec<Vec<Name>> {
    match tree.primitive(connector) {
        Some(Primitive::Real) => vec![Vec::new()],
        None if !connector.is_recursive() => {
            let below = |member: &'a Instance<'a>| {
                declared_signals(tree, member)
                    .into_iter()
                    .map(|names| [vec![member.name.clone()], names].concat())
            };
            tree.components(connector)
                .into_iter()
                .flat_map(below)
                .collect()
        }
        _ => Vec::new(),
    }
}
