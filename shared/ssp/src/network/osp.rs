//! Instantiates a system of the Open Simulation Platform.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use unitcheck_files::Place;
use unitcheck_report::{Component, Diagnostic, Rule, Span, System};
use unitcheck_units::quantity_mismatch;

use super::names::{End, Wire, unknown};
use super::{AppliedBinding, InstanceId, Link, Network, Port};
use crate::files::Files;
use crate::group::Group;
use crate::implementation::{Implementation, Variable};
use crate::model::{Connector, Flow, Name, Reference, Transfer};
use crate::read::{File, osp};
use crate::sources::{Gap, locate};

const SUFFIX: &str = "_OspModelDescription.xml";

type Parts = (
    Result<Arc<Implementation>, Gap>,
    Option<Arc<osp::ModelDescription>>,
);

pub fn of_osp(structure: &osp::Structure, place: &Place, files: &mut Files) -> Network {
    files.prefetch_from(
        place,
        structure.simulators.iter().map(|(_, reference)| reference),
    );
    let file = place.name();
    let name: Name = file
        .rsplit_once('.')
        .map_or(&*file, |(stem, _)| stem)
        .into();
    let mut network = Network {
        is_osp: true,
        ..Network::default()
    };
    let mut builder = Builder {
        root: network.add_instance(&name, &structure.span),
        network,
        files,
        place,
        name,
        parts: FxHashMap::default(),
        descriptions: FxHashMap::default(),
        functions: structure
            .functions
            .iter()
            .map(|function| (&*function.name, function))
            .collect(),
        gains: FxHashMap::default(),
        links: Vec::new(),
    };
    let simulators = structure.simulators.iter();
    let children =
        simulators.map(|(name, reference)| (name.clone(), builder.simulator(name, reference)));
    let children = Arc::new(children.collect());
    builder.network.instances[builder.root].children = children;
    for (simulator, values, site) in &structure.initial_values {
        let instance = builder.network.instances[builder.root].children[simulator];
        builder.network.bindings.push(AppliedBinding {
            instance,
            prefix: Name::default(),
            set: values.clone(),
            mapping: None,
            site: site.clone(),
        });
    }
    structure
        .connections
        .iter()
        .for_each(|connection| builder.connection(connection));
    structure
        .functions
        .iter()
        .for_each(|function| builder.gain(function));
    builder
        .files
        .report
        .systems
        .push(diagram(structure, &builder.name));
    let Builder {
        mut network, links, ..
    } = builder;
    network.deduction.add_level(&network.ports, &links);
    network.links = links;
    network
}

struct Builder<'a, 'f> {
    network: Network,
    files: &'a mut Files<'f>,
    place: &'a Place,
    name: Name,
    root: InstanceId,
    /// The FMU and the description of each source.
    parts: FxHashMap<Name, Parts>,
    descriptions: FxHashMap<InstanceId, Arc<osp::ModelDescription>>,
    functions: FxHashMap<&'a str, &'a osp::Function>,
    /// The variables at the input and at the output of each linear transformation.
    gains: FxHashMap<&'a str, [Vec<End>; 2]>,
    links: Vec<Link>,
}

impl Builder<'_, '_> {
    fn simulator(&mut self, name: &Name, reference: &Reference) -> InstanceId {
        let (fmu, description) = self.parts(reference);
        let fmu = fmu
            .map_err(|gap| self.files.report_gap(reference, gap))
            .ok();
        let instance = self.network.add_instance(name, &reference.span);
        self.network.instances[instance].is_unread = fmu.is_none();
        let annotations = || {
            description
                .iter()
                .flat_map(|description| &description.variables)
        };
        let connectors = annotations().map(|(name, annotation)| Connector {
            unit: annotation.unit.clone(),
            ..Connector::bare(name, &annotation.span)
        });
        let first = self.network.ports.len();
        self.network
            .implement(instance, &connectors.collect::<Vec<_>>(), fmu);
        for (port, (name, annotation)) in self.network.ports[first..].iter_mut().zip(annotations())
        {
            self.files.report.extend(misplaced(port, annotation));
            let bare = || Arc::new(Variable::new(name.clone(), annotation.span.clone()));
            let variable = Arc::make_mut(port.variable.get_or_insert_with(bare));
            variable.quantity = variable
                .quantity
                .take()
                .or_else(|| annotation.quantity.clone());
        }
        self.descriptions
            .extend(description.map(|description| (instance, description)));
        instance
    }

    fn parts(&mut self, reference: &Reference) -> Parts {
        if let Some(known) = self.parts.get(&reference.source) {
            return known.clone();
        }
        let source = locate(self.place, reference);
        let fmu = source
            .clone()
            .and_then(|source| Ok(self.files.fmu(&source)?));
        let fmu = fmu.inspect_err(|gap| self.files.count_gap(reference, gap));
        // The description is named after the model, and lies beside the FMU or the system.
        let file = reference
            .source
            .rsplit(['/', '\\', '='])
            .next()
            .unwrap_or_default();
        let mut names = vec![file.rsplit_once('.').map_or(file, |(stem, _)| stem)];
        if let Ok(Implementation::Fmu(fmu)) = fmu.as_deref() {
            names.insert(0, &fmu.model.name);
        }
        let folders = source.iter().chain([self.place]).map(Place::parent);
        let mut candidates = folders.flat_map(|folder| {
            names
                .iter()
                .filter_map(move |name| folder.resolve(&format!("{name}{SUFFIX}")).ok())
        });
        let description = match candidates
            .find(Place::is_file)
            .map(|file| self.files.document(&file))
        {
            Some(Ok(File::OspModel(description))) => Some(description),
            Some(Err(failure)) => {
                self.files.report.push((*failure).clone());
                None
            }
            _ => None,
        };
        drop(candidates);
        let parts = (fmu, description);
        self.parts.insert(reference.source.clone(), parts.clone());
        parts
    }

    fn connection(&mut self, connection: &osp::Connection) {
        let span = &connection.span;
        match &connection.ends {
            [function, other] | [other, function] if function.is_function => {
                self.signal(function, other, span)
            }
            [first, second] if first.is_group || second.is_group => {
                self.groups([first, second], span)
            }
            ends => {
                let ends = ends
                    .each_ref()
                    .map(|end| self.variable(&end.owner, &end.name, span));
                self.connect(ends, Transfer::default(), span);
            }
        }
    }

    fn connect(&mut self, ends: [End; 2], transfer: Transfer, span: &Span) {
        let wire = Wire {
            system: &self.name,
            transfer,
            span,
            document: None,
        };
        self.links
            .extend(self.network.link(ends, &wire, &mut self.files.report));
    }

    fn variable(&mut self, simulator: &Name, name: &Name, span: &Span) -> End {
        let report = &mut self.files.report;
        let instance = self.network.element(self.root, simulator, span, report);
        let port = instance.and_then(|instance| self.network.port(instance, name, span, report));
        End::new(Some(simulator), name, port)
    }

    /// The description that has the group at this end.
    fn description(&mut self, end: &osp::End, span: &Span) -> Option<Arc<osp::ModelDescription>> {
        let osp::End { owner, name, .. } = end;
        let report = &mut self.files.report;
        let instance = self.network.element(self.root, owner, span, report)?;
        let Some(description) = self.descriptions.get(&instance) else {
            let message = format!("`{owner}` has no description of its variable groups");
            let declared = self.network.instances[instance].span.clone();
            let finding = Diagnostic::new(Rule::MissingSource, declared, message)
                .subject(&**owner)
                .help(format!(
                    "put `MODEL{SUFFIX}` beside its FMU, where MODEL is the FMU's `modelName`"
                ));
            report.push(finding);
            return None;
        };
        if description.group(name).is_none() {
            let finding = unknown(
                span,
                &format!("{owner}.{name}"),
                format!("`{owner}` has no variable group `{name}`"),
            );
            let groups = || description.groups.iter().map(|group| &*group.name);
            report.push(self.network.comparisons.suggest(finding, name, groups));
            return None;
        }
        Some(description.clone())
    }

    fn unresolved(&mut self, ends: [&osp::End; 2], span: &Span) {
        let ends = ends.map(|end| End::new(Some(&end.owner), &end.name, None));
        self.connect(ends, Transfer::default(), span);
    }

    fn groups(&mut self, ends: [&osp::End; 2], span: &Span) {
        let descriptions = ends.map(|end| self.description(end, span));
        let group = |side: usize| descriptions[side].as_ref()?.group(&ends[side].name);
        let (Some(first), Some(second)) = (group(0), group(1)) else {
            return self.unresolved(ends, span);
        };
        let pairing = first.pair(second);
        for (group, member) in pairing.unmatched {
            self.files.report.push(group.unmatched(member, span));
        }
        for variables in pairing.pairs {
            let ends = [0, 1].map(|side| self.variable(&ends[side].owner, variables[side], span));
            self.connect(ends, Transfer::default(), span);
        }
    }

    fn signal(&mut self, signal: &osp::End, other: &osp::End, span: &Span) {
        let Some(&function) = self.functions.get(&*signal.owner) else {
            let message = format!("the system has no function `{}`", signal.owner);
            self.files
                .report
                .push(unknown(span, &signal.owner, message));
            return self.unresolved([signal, other], span);
        };
        let description = other.is_group.then(|| self.description(other, span));
        let variables = match &description {
            None => vec![&other.name],
            Some(None) => return self.unresolved([signal, other], span),
            Some(Some(description)) => description
                .group(&other.name)
                .map(Group::variables)
                .unwrap_or_default(),
        };
        let is_output = signal.name.starts_with("out");
        for (index, variable) in variables.into_iter().enumerate() {
            let mut end = self.variable(&other.owner, variable, span);
            end.port = end
                .port
                .map(|(port, _)| (port, if is_output { Flow::In } else { Flow::Out }));
            if function.transfer.is_some() {
                self.gains.entry(&function.name).or_default()[usize::from(is_output)].push(end);
                continue;
            }
            let port = self.sum(function, other.is_group.then_some(index));
            let own = End::new(Some(&function.name), &signal.name, port);
            self.connect([end, own], Transfer::default(), span);
        }
    }

    /// The terms of a sum and its result have one unit, so they share one port.
    fn sum(&mut self, function: &osp::Function, element: Option<usize>) -> Option<(usize, Flow)> {
        let name = element.map_or(function.name.clone(), |index| {
            format!("{}[{index}]", function.name).into()
        });
        if self.network.connector(self.root, &name).is_none() {
            let port = Port::of(&Connector::bare(&name, &function.span), true);
            self.network.add_port(self.root, port, Flow::Either);
        }
        self.network.connector(self.root, &name)
    }

    /// A linear transformation and the connections at its two sides are judged as one.
    fn gain(&mut self, function: &osp::Function) {
        let (Some(transfer), Some(mut sides)) =
            (function.transfer, self.gains.remove(&*function.name))
        else {
            return;
        };
        for (side, name) in sides
            .iter_mut()
            .zip(["in", "out"])
            .filter(|(side, _)| side.is_empty())
        {
            side.push(End::new(Some(&function.name), name, None));
        }
        let [inputs, outputs] = sides;
        for output in outputs {
            self.connect([inputs[0].clone(), output], transfer, &function.span);
        }
    }
}

/// The finding for a variable whose unit does not fit the type of its group.
fn misplaced(port: &Port, annotation: &osp::Annotation) -> Option<Diagnostic> {
    let (kind, declared) = (annotation.quantity.as_ref()?, port.unit.as_ref()?);
    let readings = declared.unit.meaning.as_ref()?.readings();
    let usual = readings
        .map(|unit| quantity_mismatch(kind, unit))
        .collect::<Option<Vec<_>>>()?[0];
    let (name, unit) = (&port.name, &declared.unit.name);
    let message =
        format!("`{name}` is in `{unit}`, but a `{kind}` group holds units like `{usual}`");
    let finding = Diagnostic::new(Rule::QuantityMismatch, annotation.span.clone(), message);
    Some(
        finding
            .subject(&**name)
            .help("correct the unit, or move the variable to a group of its kind"),
    )
}

fn diagram(structure: &osp::Structure, name: &str) -> System {
    let simulators = structure
        .simulators
        .iter()
        .map(|(name, reference)| (name, &*reference.source));
    let sums = structure
        .functions
        .iter()
        .filter(|function| function.transfer.is_none());
    let components = simulators
        .chain(sums.map(|sum| (&sum.name, "sum")))
        .map(|(name, source)| Component {
            name: name.to_string(),
            source: Some(source.to_owned()),
        });
    System {
        span: structure.span.clone(),
        name: name.to_owned(),
        components: components.collect(),
    }
}
