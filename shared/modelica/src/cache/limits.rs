//! The limits on nesting and size. A solution that one of them cut short holds only where it was
//! made, so that no report depends on which classes a thread has checked before.

use std::cell::Cell;

use unitcheck_frontend::evaluate::{Evaluator, Value};
use unitcheck_frontend::tree::{ById, Instance};

use crate::fault::{MAX_COMPONENT_DEPTH, MAX_INSTANCES, MAX_RECURSIVE_INSTANCES, Refusal};

/// How deep calls are followed for their signatures.
const MAX_CALL_DEPTH: u32 = 200;

/// How deep an instance lies, among components and among calls.
#[derive(Clone, Copy, Default, PartialEq)]
struct Depth {
    components: u32,
    calls: u32,
}

/// Where a solution may be used again.
#[derive(Clone, Copy)]
pub(super) struct Validity {
    /// How much deeper than its instance it looked.
    reach: Depth,
    /// If a limit cut it short: the class that was being checked, and the depth of the instance.
    only_at: Option<(u32, Depth)>,
}

#[derive(Default)]
pub(super) struct Limits {
    /// Counts the classes that were checked.
    class: Cell<u32>,
    /// How many instances were solved for the class at hand, and how many were recursive.
    solved: Cell<usize>,
    recursive: Cell<usize>,
    calls: Cell<u32>,
    /// Of the instance at hand: the deepest that it has looked, and whether a limit stopped it.
    deepest: Cell<Depth>,
    is_cut: Cell<bool>,
}

impl Limits {
    pub fn begin_class(&self) {
        self.class.update(|count| count + 1);
        self.solved.set(0);
        self.recursive.set(0);
    }

    /// Runs `solve` one call deeper; `None` beyond the limit.
    pub fn call<T>(&self, solve: impl FnOnce() -> T) -> Option<T> {
        if self.calls.get() >= MAX_CALL_DEPTH {
            self.is_cut.set(true);
            return None;
        }
        // The called class counts the depth of its components from itself.
        let components = self.deepest.get().components;
        self.calls.update(|calls| calls + 1);
        let result = solve();
        self.calls.update(|calls| calls - 1);
        self.deepest.update(|deepest| Depth {
            components,
            ..deepest
        });
        Some(result)
    }

    pub fn admit<'a>(
        &self,
        component: &'a Instance<'a>,
        evaluator: &mut Evaluator<'a>,
    ) -> Result<(), Refusal> {
        let again = recurrence(component);
        self.recursive
            .update(|count| count + usize::from(again.is_some()));
        let refusal = if again.is_some() && self.recursive.get() > MAX_RECURSIVE_INSTANCES {
            Refusal::TooRecursive
        } else if again.is_some_and(|again| !may_end(component, again, evaluator)) {
            Refusal::ContainsItself
        } else if component.depth > MAX_COMPONENT_DEPTH {
            Refusal::TooDeep
        } else if self.solved.get() > MAX_INSTANCES {
            Refusal::TooMany
        } else {
            return Ok(());
        };
        self.is_cut.set(true);
        Err(refusal)
    }

    /// Solves an instance, and says where its solution holds.
    pub fn measure<T>(&self, instance: &Instance<'_>, solve: impl FnOnce() -> T) -> (T, Validity) {
        self.solved.update(|count| count + 1);
        let here = self.depth_of(instance);
        let outside = (self.deepest.replace(here), self.is_cut.replace(false));
        let result = solve();
        let (deepest, is_cut) = (
            self.deepest.replace(outside.0),
            self.is_cut.replace(outside.1),
        );
        let validity = Validity {
            reach: Depth {
                components: deepest.components - here.components,
                calls: deepest.calls - here.calls,
            },
            only_at: is_cut.then_some((self.class.get(), here)),
        };
        (result, validity)
    }

    pub fn allows(&self, instance: &Instance<'_>, Validity { reach, only_at }: Validity) -> bool {
        let here = self.depth_of(instance);
        only_at.map_or(
            here.components + reach.components <= MAX_COMPONENT_DEPTH
                && here.calls + reach.calls <= MAX_CALL_DEPTH,
            |place| place == (self.class.get(), here),
        )
    }

    /// Notes that the instance at hand builds on this solution.
    pub fn include(&self, instance: &Instance<'_>, Validity { reach, only_at }: Validity) {
        let here = self.depth_of(instance);
        self.deepest.update(|deepest| Depth {
            components: deepest.components.max(here.components + reach.components),
            calls: deepest.calls.max(here.calls + reach.calls),
        });
        self.is_cut.update(|is_cut| is_cut || only_at.is_some());
    }

    fn depth_of(&self, instance: &Instance<'_>) -> Depth {
        Depth {
            components: instance.depth,
            calls: self.calls.get(),
        }
    }
}

/// The instance of the same declaration that lies two rounds above. One round is no proof of
/// recursion: a redeclaration can put a class inside itself.
fn recurrence<'a>(component: &'a Instance<'a>) -> Option<&'a Instance<'a>> {
    let declaration = |instance: &Instance<'a>| {
        instance
            .declaration
            .map(|(declaration, _)| ById(declaration))
    };
    component
        .upwards()
        .filter(|above| declaration(above) == declaration(component))
        .nth(2)
}

/// Whether a condition on the way down from `again` could end the recursion.
fn may_end<'a>(
    component: &'a Instance<'a>,
    again: &'a Instance<'a>,
    evaluator: &mut Evaluator<'a>,
) -> bool {
    let mut conditions = component
        .path_from(again)
        .into_iter()
        .filter_map(|instance| instance.condition);
    conditions.any(|condition| evaluator.evaluate(condition) == Some(Value::Boolean(true)))
}
