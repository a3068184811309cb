//! Each bound value against the variable or connector that gets it.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use unitcheck_report::{Diagnostic, Item, Rule};
use unitcheck_units::Conversion;

use super::Rules;
use super::onward::Onward;
use super::transfer::{Judgement, Passage, Route, Side};
use super::values::implausible;
use crate::implementation::Variable;
use crate::model::{Declared, MappingEntry, Name, Parameter};
use crate::network::{AppliedBinding, InstanceId, PortId};

/// Names with dots can be split in many ways. No more than this many are tried for one name.
const SPLITS: usize = 1000;

/// A value on its way to a name.
struct Assignment<'a> {
    binding: &'a AppliedBinding,
    parameter: &'a Parameter,
    entry: Option<&'a MappingEntry>,
    target: String,
}

/// A name within one instance.
struct Location<'n> {
    instance: InstanceId,
    /// Tells apart the children that copies of a system share.
    copies: u64,
    name: &'n str,
}

pub(super) struct Target {
    name: Name,
    pub unit: Option<Declared>,
    pub variable: Option<Variable>,
    pub relative: bool,
    port: Option<PortId>,
}

#[derive(Default)]
struct Seen {
    /// What has its value already, from a binding of higher precedence.
    assigned: FxHashSet<(InstanceId, u64, Name)>,
    /// Whether a value could be judged against a declaration. Thousands of components may bind
    /// one set to one FMU.
    judged: FxHashMap<(*const Parameter, Option<*const MappingEntry>, *const str), bool>,
}

impl<'a> Rules<'a> {
    pub(super) fn parameters(&mut self) {
        let mut seen = Seen::default();
        for binding in self.network.bindings.iter().rev() {
            for assignment in assignments(binding)
                .iter()
                .rev()
                .filter(|own| own.parameter.is_float)
            {
                self.assign(assignment, &mut seen);
            }
        }
    }

    fn assign(&mut self, assignment: &Assignment, seen: &mut Seen) {
        let mut is_found = false;
        // A name that fits several variables goes to all of them.
        for location in self.locations(assignment.binding.instance, &assignment.target) {
            let Some(target) = self.target(&location) else {
                let is_unread = self.network.instances[location.instance].is_unread;
                if is_unread {
                    self.leave(assignment, "its component was not read");
                }
                is_found |= is_unread;
                continue;
            };
            is_found = true;
            if !seen
                .assigned
                .insert((location.instance, location.copies, target.name.clone()))
            {
                continue;
            }
            let is_shared = self.conversions.is_none() && target.variable.is_some();
            let declaration = target.unit.as_ref().filter(|_| is_shared);
            let key = declaration.map(|declared| {
                let entry = assignment.entry.map(std::ptr::from_ref);
                (
                    std::ptr::from_ref(assignment.parameter),
                    entry,
                    std::ptr::from_ref(declared.span.text()),
                )
            });
            let known = key.and_then(|key| seen.judged.get(&key).copied());
            let is_judged = known.unwrap_or_else(|| self.bound_value(assignment, &target));
            seen.judged.extend(key.map(|key| (key, is_judged)));
            match is_judged {
                true => self.report.checked.add(Item::Parameter, 1),
                false => self.leave(
                    assignment,
                    "the value or its target has no unit that is understood",
                ),
            }
        }
        if self.network.is_osp && !is_found {
            let (name, span) = (&assignment.target, assignment.parameter.span.clone());
            let message = format!("the simulator has no variable `{name}` for this initial value");
            self.report
                .push(Diagnostic::new(Rule::UnresolvedName, span, message).subject(name));
        }
        // A set may hold more than a system needs, but a renaming is written for its target.
        if let Some(entry) = assignment
            .entry
            .filter(|entry| !is_found && entry.source != entry.target)
        {
            let message = format!(
                "the target `{}` names nothing, so its value is ignored",
                entry.target
            );
            let finding = Diagnostic::new(Rule::UnresolvedName, entry.site.span.clone(), message);
            self.report
                .push(finding.subject(&*entry.target).group("no such target"));
        }
    }

    fn leave(&mut self, assignment: &Assignment, cause: &str) {
        self.report.not_checked.add(Item::Parameter, 1);
        let gap = || Diagnostic::gap(assignment.parameter.span.clone(), &assignment.target, cause);
        if self.left.insert(assignment.parameter) {
            self.report.gaps.push(gap().group(cause));
        }
    }

    /// Each way to split a hierarchical name into elements and a name within the last.
    fn locations<'n>(&self, instance: InstanceId, name: &'n str) -> Vec<Location<'n>> {
        let mut locations = vec![Location {
            instance,
            copies: 0,
            name,
        }];
        let mut next = 0;
        while let Some(&Location {
            instance,
            mut copies,
            name,
        }) = locations.get(next).filter(|_| next < SPLITS)
        {
            next += 1;
            let parent = &self.network.instances[instance];
            if parent.is_copy {
                copies = FxBuildHasher.hash_one((copies, instance));
            }
            for (dot, _) in name.match_indices('.').take(SPLITS) {
                let child = parent.children.get(&name[..dot]);
                locations.extend(child.map(|&instance| Location {
                    instance,
                    copies,
                    name: &name[dot + 1..],
                }));
            }
        }
        locations
    }

    /// A value goes to an FMU's variable, whether or not a connector stands for it.
    fn target(&self, location: &Location) -> Option<Target> {
        let instance = &self.network.instances[location.instance];
        let port = instance
            .connectors
            .get(location.name)
            .map(|&(port, _)| port);
        let variable = instance
            .implementation
            .as_ref()
            .and_then(|own| own.variable(location.name));
        let name = match &variable {
            Some(variable) => variable.name.clone(),
            None => self.network.ports[port?].name.clone(),
        };
        let of_connector = || self.network.unit(port?).cloned();
        let relative = variable
            .as_ref()
            .is_some_and(|variable| variable.relative == Some(true));
        Some(Target {
            name,
            unit: variable
                .as_ref()
                .and_then(|variable| variable.unit.clone())
                .or_else(of_connector),
            relative: relative || port.is_some_and(|port| self.is_relative(port)),
            variable,
            port,
        })
    }

    /// False if a unit is missing.
    fn bound_value(&mut self, assignment: &Assignment, target: &Target) -> bool {
        let Assignment {
            binding,
            parameter,
            entry,
            ..
        } = *assignment;
        let passage = Passage {
            route: entry.map_or(Route::Binding, |_| Route::Mapping),
            from: Side {
                name: &parameter.name,
                unit: parameter.unit.as_ref(),
                variable: None,
            },
            to: Side {
                name: &assignment.target,
                unit: target.unit.as_ref(),
                variable: target.variable.as_ref(),
            },
            relative: target.relative,
            transfer: entry.map(|entry| entry.transfer).unwrap_or_default(),
            span: entry.map_or(&parameter.span, |entry| &entry.site.span),
            subject: &assignment.target,
        };
        let Judgement {
            status,
            applied,
            explicit,
        } = self.judge(&passage);
        match (&mut self.conversions, entry) {
            (Some(conversions), Some(entry)) => {
                conversions.element(&entry.site, passage.subject, explicit)
            }
            (Some(conversions), None) => conversions.parameter(binding, &parameter.name, explicit),
            (None, _) => {}
        }
        if status != unitcheck_report::ConnectionStatus::Mismatch {
            let finding = applied.and_then(|applied| {
                let behind = self.behind(assignment, target, applied);
                behind.or_else(|| implausible(parameter, &assignment.target, target, applied))
            });
            self.report.extend(finding);
        }
        status.is_judged() || self.network.is_osp && target.unit.is_some()
    }

    /// Holds a value for a system's connector against the variables that it reaches.
    fn behind(
        &self,
        assignment: &Assignment,
        target: &Target,
        applied: Conversion,
    ) -> Option<Diagnostic> {
        let start = target.port.filter(|_| target.variable.is_none())?;
        let onward = self.onward.get_or_init(|| Onward::of(self.network));
        onward.variables(start).into_iter().find_map(|(port, way)| {
            let variable = self.variable(Some(port))?;
            let reached = Target {
                name: variable.name.clone(),
                unit: variable.unit.as_ref().or(self.network.unit(port)).cloned(),
                variable: Some(variable.clone()),
                relative: self.is_relative(port),
                port: Some(port),
            };
            implausible(
                assignment.parameter,
                &assignment.target,
                &reached,
                applied.then(way),
            )
        })
    }
}

fn assignments(binding: &AppliedBinding) -> Vec<Assignment<'_>> {
    let AppliedBinding {
        prefix,
        set,
        mapping,
        ..
    } = binding;
    let assignment = |parameter, entry, target| Assignment {
        binding,
        parameter,
        entry,
        target,
    };
    let Some(mapping) = mapping else {
        let parameters = set.parameters.iter();
        return parameters
            .map(|own| assignment(own, None, format!("{prefix}{}", own.name)))
            .collect();
    };
    let mapped = mapping.entries.iter().filter_map(|entry| {
        let &index = set.by_name.get(entry.source.strip_prefix(&**prefix)?)?;
        Some(assignment(
            &set.parameters[index],
            Some(entry),
            entry.target.to_string(),
        ))
    });
    mapped.collect()
}
