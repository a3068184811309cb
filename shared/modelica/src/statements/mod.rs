//! Lists what an instance has to be checked for: its bindings, attributes and equations.

mod bindings;
mod body;

use unitcheck_frontend::tree::{Class, Instance};
use unitcheck_report::Span;

use self::bindings::Bindings;
use self::body::Body;
use crate::constrain::Statement;
use crate::fault::Gap;
use crate::frame::Frame;
use crate::summary::Equations;

/// Which text is listed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Selection {
    /// Of the class and its bases, what the parameters select and can say something about units.
    ToSolve,
    /// Of the class's own text, what the parameters select, values that are plain numbers too.
    Own,
    /// Of the class's own text, what can say something about units, whatever the parameters select.
    AllBranches,
    /// The same, of its bases too.
    Everything,
}

impl Selection {
    fn takes_all_branches(self) -> bool {
        matches!(self, Self::AllBranches | Self::Everything)
    }
}

#[derive(Default)]
pub(crate) struct Listing<'a> {
    /// Those of a base come first, so that a conflict closes in the class that causes it.
    pub statements: Vec<Statement<'a>>,
    /// With the class whose text holds each.
    pub gaps: Vec<(Gap<'a>, &'a Class<'a>, Span)>,
    /// The packages that modifiers make, as in `redeclare package Medium = Air(p_default = p)`.
    /// They have no instance in which their modifications would be checked.
    pub packages: Vec<&'a Class<'a>>,
    /// The branches that parameters leave out.
    pub inactive: Vec<Span>,
    /// How many of the class's own equations are left out or switched off.
    pub equations: Equations,
}

impl<'a> Listing<'a> {
    pub fn of(frame: &mut Frame<'a>, selection: Selection) -> Self {
        let (tree, root, mut listing) = (frame.env.tree, frame.root, Self::default());
        let mut components: Vec<&Instance<'a>> = tree.components(root);
        if !selection.takes_all_branches() {
            components.retain(|component| frame.evaluator.is_enabled(component));
        }
        let mut bindings = Bindings::of(frame, &components, selection, &mut listing);
        let levels = match selection {
            Selection::ToSolve | Selection::Everything => &tree.layout_of(root).levels[..],
            _ => std::slice::from_ref(&root.class),
        };
        for &class in levels {
            bindings.list(frame, class, &mut listing);
            Body::list(frame, class, selection, &mut listing);
        }
        frame.evaluator.locals.clear();
        listing
    }
}
