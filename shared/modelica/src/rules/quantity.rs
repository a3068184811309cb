//! A `quantity` must fit the variable's unit, and the quantities that it is connected to.

use rustc_hash::FxHashMap;
use unitcheck_frontend::tree::{Attribute, ById, Instance};
use unitcheck_report::{Diagnostic, Rule};
use unitcheck_syntax::ast::Name;
use unitcheck_units::{quantities_conflict, quantity_mismatch};

use super::Solved;
use crate::constrain::Fact;
use crate::frame::Frame;

pub(super) fn check_attributes(solved: &mut Solved<'_, '_>) {
    for (position, variable, _) in solved.attributes(Attribute::Quantity) {
        if let Some(quantity) = solved.frame.text(variable, Attribute::Quantity)
            && let Some(unit) = solved.declared_unit(variable)
            && position.settings.natural.is_none()
            && !unit.dimension().has_named_bases()
            // Any quantity may be given per unit, as in power systems.
            && !unit.is_one()
            && let Some(usual) = quantity_mismatch(&quantity, &unit)
        {
            let name = variable.name_from(solved.frame.root);
            let message =
                format!("`{name}` has the quantity `{quantity}`, which `{unit}` does not measure");
            let finding = Diagnostic::new(Rule::QuantityMismatch, position.span(), message);
            solved.report(
                position,
                finding.help(format!("`{quantity}` is measured in `{usual}`")),
            );
        }
    }
}

pub(super) fn check_connections(solved: &mut Solved<'_, '_>) {
    let mut sets = Sets::default();
    for (statement, fact) in solved.facts() {
        let Fact::Connection(ends) = fact else {
            continue;
        };
        let Some([(one, one_at), (other, other_at)]) = sets.join(solved.frame, *ends) else {
            continue;
        };
        // Where the dimensions differ too, that error says it all.
        let units = solved
            .declared_unit(one_at)
            .zip(solved.declared_unit(other_at));
        if units.is_none_or(|(left, right)| left.same_dimension(&right)) {
            let message = format!("this connects the quantities `{one}` and `{other}`");
            let finding =
                Diagnostic::new(Rule::QuantityMismatch, statement.position.span(), message)
                    .label(one_at.span(), format!("`{}` is a `{one}`", one_at.name))
                    .label(
                        other_at.span(),
                        format!("`{}` is a `{other}`", other_at.name),
                    );
            solved.report(&statement.position, finding);
        }
    }
}

type Quantity<'a> = (Name, &'a Instance<'a>);

/// The connection sets, each with the first `quantity` in it.
#[derive(Default)]
struct Sets<'a> {
    of: FxHashMap<ById<'a, Instance<'a>>, usize>,
    merged_into: Vec<usize>,
    quantities: Vec<Option<Quantity<'a>>>,
}

impl<'a> Sets<'a> {
    /// Gives the two quantities if they conflict.
    fn join(
        &mut self,
        frame: &mut Frame<'a>,
        ends: [&'a Instance<'a>; 2],
    ) -> Option<[Quantity<'a>; 2]> {
        let [left, right] = ends.map(|end| self.find(frame, end));
        // The elements of an array are one instance, but lie in different sets.
        let mut holders = ends.iter().flat_map(|end| {
            end.upwards()
                .take_while(|above| above.depth > frame.root.depth)
        });
        let may_merge = holders.all(|holder| frame.env.tree.rank(holder) == 0);
        match (&self.quantities[left], &self.quantities[right]) {
            (Some(one), Some(other))
                if one.0 != other.0 && quantities_conflict(&one.0, &other.0) =>
            {
                return Some([one.clone(), other.clone()]);
            }
            (Some(_), _) if may_merge => self.merged_into[right] = left,
            _ if may_merge => self.merged_into[left] = right,
            _ => {}
        }
        None
    }

    fn find(&mut self, frame: &mut Frame<'a>, variable: &'a Instance<'a>) -> usize {
        let mut at = *self.of.entry(ById(variable)).or_insert_with(|| {
            self.quantities.push(
                frame
                    .text(variable, Attribute::Quantity)
                    .map(|text| (text, variable)),
            );
            self.merged_into.push(self.merged_into.len());
            self.merged_into.len() - 1
        });
        while self.merged_into[at] != at {
            self.merged_into[at] = self.merged_into[self.merged_into[at]];
            at = self.merged_into[at];
        }
        at
    }
}
