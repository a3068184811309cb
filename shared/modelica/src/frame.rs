//! One instance, while it is constrained, solved or judged.

use std::rc::Rc;

use unitcheck_frontend::evaluate::Evaluator;
use unitcheck_frontend::tree::{Attribute, Instance};
use unitcheck_syntax::ast::{Name, Restriction};

use crate::constrain::Marks;
use crate::declared::{Declared, read_declared};
use crate::definitions::{Definitions, System};
use crate::env::Env;
use crate::summary::{Summaries, Summary};

pub(crate) struct Frame<'a> {
    pub env: &'a Env<'a>,
    pub summaries: &'a dyn Summaries<'a>,
    pub root: &'a Instance<'a>,
    /// A solution is reused only where the values that this has read are the same.
    pub evaluator: Evaluator<'a>,
    /// The `defineunit`s of its class and its components.
    pub definitions: Definitions<'a>,
    /// One of its own Reals declares no unit.
    pub has_unknowns: bool,
    /// How many unknowns were made for parts of expressions.
    pub temporaries: u32,
    /// Set while it is solved for the triage.
    pub marks: Option<Marks<'a>>,
}

impl<'a> Frame<'a> {
    pub fn new(env: &'a Env<'a>, summaries: &'a dyn Summaries<'a>, root: &'a Instance<'a>) -> Self {
        Self {
            env,
            summaries,
            root,
            evaluator: Evaluator::new(env.tree, root),
            definitions: env.definitions(root.class),
            has_unknowns: false,
            temporaries: 0,
            marks: None,
        }
    }

    /// The frame for looking at the instance again, now that it has this solution.
    pub fn after(self, summary: &Summary<'a>) -> Self {
        Self {
            definitions: summary.definitions.clone(),
            has_unknowns: !summary.undeclared.is_empty(),
            temporaries: summary.temporaries,
            ..self
        }
    }

    pub fn is_function(&self) -> bool {
        self.root.class.is(Restriction::Function)
    }

    pub fn declared(&mut self, variable: &'a Instance<'a>) -> Declared {
        read_declared(self.env, &mut self.evaluator, &self.definitions, variable)
    }

    /// The one string of an attribute, unless it is empty.
    pub fn text(&mut self, variable: &'a Instance<'a>, attribute: Attribute) -> Option<Name> {
        let binding = self.env.tree.attribute(variable, attribute)?;
        let value = self.evaluator.evaluate(binding.value)?.for_each(0)?;
        value.string().filter(|text| !text.is_empty()).cloned()
    }

    /// The SI or a system of natural units, with the instance's definitions.
    pub fn system(&self, natural: Option<usize>) -> Rc<System<'a>> {
        self.env.system(natural, &self.definitions)
    }
}
