//! How the text of a class is checked: by its annotations, and else by the configuration.

use unitcheck_config::{Config, Literals};
use unitcheck_frontend::tree::Class;
use unitcheck_report::Rule;
use unitcheck_syntax::ast::{self, Argument, Expr, ExprKind, Range, VENDOR_ANNOTATION};

#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub check: bool,
    pub any_literals: bool,
    pub homogeneous_arrays: bool,
    /// The index of its system of natural units in the configuration.
    pub natural: Option<usize>,
    /// One bit for each rule that an annotation allows.
    allowed: u64,
}

impl Settings {
    pub fn of(class: &Class<'_>, config: &Config) -> Self {
        let name = class.full_name();
        let configured = config.settings(class.file.source.path(), &name);
        let settings = Self {
            check: configured.check,
            any_literals: configured.literals == Literals::Any,
            homogeneous_arrays: configured.homogeneous_arrays,
            natural: config.unit_system_of(&name),
            allowed: 0,
        };
        let classes: Vec<_> = class.outwards().collect();
        classes.iter().rev().fold(settings, |settings, class| {
            settings.annotated(&class.definition.annotation)
        })
    }

    pub fn annotated(mut self, annotation: &[Argument]) -> Self {
        for option in options(annotation) {
            self.set(option);
        }
        self
    }

    pub fn allows(self, rule: Rule) -> bool {
        self.allowed & bit(rule) != 0
    }

    pub fn allows_any(self) -> bool {
        self.allowed != 0
    }

    /// The places in an annotation of options that mean nothing.
    pub fn misspelt(mut self, annotation: &[Argument]) -> impl Iterator<Item = Range> {
        options(annotation)
            .filter(move |option| !self.set(option))
            .map(|option| option.range)
    }

    fn set(&mut self, option: &Argument) -> bool {
        let value = option
            .modification()
            .and_then(|modification| modification.value.as_ref());
        match (option.name.as_str(), value.map(|value| &value.kind)) {
            ("check", Some(ExprKind::Boolean(check))) => self.check = *check,
            ("homogeneousArrays", Some(ExprKind::Boolean(homogeneous))) => {
                self.homogeneous_arrays = *homogeneous
            }
            ("literals", Some(ExprKind::String(text)))
                if text == "any" || text == "dimensionless" =>
            {
                self.any_literals = text == "any"
            }
            ("allow", Some(ExprKind::Array(codes))) => {
                let rules = codes.iter().filter_map(rule_named);
                self.allowed |= rules.clone().fold(0, |bits, rule| bits | bit(rule));
                return rules.count() == codes.len();
            }
            _ => return false,
        }
        true
    }
}

/// The rules that an annotation allows, each with the place of its code.
pub(crate) fn allowed_rules(annotation: &[Argument]) -> impl Iterator<Item = (Rule, Range)> {
    let lists = options(annotation).filter(|option| option.name == "allow");
    let lists = lists.filter_map(
        |option| match &option.modification()?.value.as_ref()?.kind {
            ExprKind::Array(codes) => Some(codes),
            _ => None,
        },
    );
    lists
        .flatten()
        .filter_map(|code| Some((rule_named(code)?, code.range)))
}

fn rule_named(code: &Expr) -> Option<Rule> {
    match &code.kind {
        ExprKind::String(code) => Rule::from_code(code),
        _ => None,
    }
}

fn bit(rule: Rule) -> u64 {
    const { assert!(Rule::ALL.len() <= u64::BITS as usize) };
    1 << rule as u32
}

fn options(annotation: &[Argument]) -> impl Iterator<Item = &Argument> {
    ast::named(annotation, VENDOR_ANNOTATION).flat_map(|options| &options.arguments)
}
