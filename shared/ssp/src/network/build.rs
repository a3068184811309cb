//! Instantiates a system structure description, through all the files that it refers to.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use unitcheck_files::PlaceId;
use unitcheck_report::{Component, Diagnostic, Report, Rule};

use super::names::{End, Wire, unknown};
use super::repeat::Repetitions;
use super::{AppliedBinding, Cause, InstanceId, Link, Network, Port};
use crate::files::Files;
use crate::limits;
use crate::model::{
    Connection, ConnectionEnd, Connector, Description, Element, Flow, Format, Header, Name,
    Reference, System, Transfer,
};
use crate::read::File;
use crate::sources::{Gap, Located, Source};

/// `instantiated` gets every description that becomes a part of the network.
pub fn of_description(
    root: &Located,
    files: &mut Files,
    instantiated: &mut FxHashSet<PlaceId>,
) -> Network {
    let mut builder = Builder {
        network: Network::default(),
        files,
        instantiated,
        levels: Vec::new(),
        sources: FxHashMap::default(),
        repetitions: Repetitions::default(),
    };
    let system = &root.description.root;
    builder.enter_file(root);
    builder.system(root, system, &system.header, system.header.name.clone());
    builder.network
}

type Followed = FxHashMap<(Name, Format), Result<Source, Gap>>;

struct Builder<'a, 'f> {
    network: Network,
    files: &'a mut Files<'f>,
    instantiated: &'a mut FxHashSet<PlaceId>,
    /// The systems around the element at hand, outermost first.
    levels: Vec<Level>,
    /// Where the references of each file lead.
    sources: FxHashMap<*const Description, Followed>,
    repetitions: Repetitions,
}

struct Level {
    system: Arc<System>,
    dictionaries: FxHashMap<Name, InstanceId>,
}

impl Builder<'_, '_> {
    fn enter_file(&mut self, file: &Located) {
        let key = Arc::as_ptr(&file.description);
        if self.sources.contains_key(&key) {
            return;
        }
        self.sources.insert(key, FxHashMap::default());
        self.instantiated.insert(file.place.id());
        self.files
            .prefetch_from(&file.place, file.description.references.iter());
    }

    /// An instance of `system`, as the element `outside` of its parent.
    fn system(
        &mut self,
        file: &Located,
        system: &Arc<System>,
        outside: &Header,
        path: Name,
    ) -> InstanceId {
        let instance = self.network.add_instance(&outside.name, &outside.span);
        if self.repetitions.copy(system, instance, &mut self.network) {
            return instance;
        }
        if let Some(refusal) = self.refusal(system, outside) {
            self.files.report.push(refusal);
            self.network.instances[instance].is_unread = true;
            return instance;
        }
        let mark = self.repetitions.begin(system);
        self.relays(instance, &system.header.connectors);
        let dictionaries = self.dictionaries(file, system);
        self.levels.push(Level {
            system: system.clone(),
            dictionaries,
        });

        let mut links = Vec::new();
        let children = system.elements.iter().map(|element| {
            let child = self.element(file, element, &path, &mut links);
            (element.header().name.clone(), child)
        });
        let children = Arc::new(children.collect());
        self.network.instances[instance].children = children;
        for connection in &system.connections {
            links.extend(self.connection(instance, connection, &path));
        }
        self.levels.pop();
        self.add_level(links);
        self.bind(file, &system.header, None, instance);
        self.repetitions
            .end(mark, system, instance, &mut self.network);
        self.files.report.systems.push(diagram(system, &path));
        instance
    }

    fn add_level(&mut self, links: Vec<Link>) {
        let Network {
            deduction, ports, ..
        } = &mut self.network;
        if !deduction.add_level(ports, &links) {
            self.repetitions.depends_on_context();
        }
        self.network.links.extend(links);
    }

    fn refusal(&mut self, system: &Arc<System>, outside: &Header) -> Option<Diagnostic> {
        let finding = |span, message| Diagnostic::new(Rule::LimitExceeded, span, message);
        if self
            .levels
            .iter()
            .any(|level| Arc::ptr_eq(&level.system, system))
        {
            let message = format!("the system `{}` contains itself", system.header.name);
            let cycle = finding(outside.span.clone(), message).subject(&*outside.name);
            return Some(cycle.label(system.header.span.clone(), "it is defined here"));
        }
        if self.levels.len() >= limits::SYSTEM_DEPTH {
            let message = format!(
                "systems are nested deeper than the limit of {} levels",
                limits::SYSTEM_DEPTH
            );
            return Some(finding(outside.span.clone(), message).fatal());
        }
        let root = self
            .levels
            .first()
            .filter(|_| self.repetitions.is_beyond_limit(system))?;
        let message = format!(
            "the systems that are used more than once expand beyond the limit of {} elements, \
             connectors and connections",
            limits::REPETITIONS
        );
        Some(finding(root.system.header.span.clone(), message).fatal())
    }

    fn relays(&mut self, instance: InstanceId, connectors: &[Connector]) {
        for connector in connectors {
            self.network
                .add_port(instance, Port::of(connector, true), connector.flow);
        }
    }

    fn dictionaries(&mut self, file: &Located, system: &System) -> FxHashMap<Name, InstanceId> {
        let pick = |file| match file {
            File::Dictionary(dictionary) => Some(dictionary),
            _ => None,
        };
        let dictionaries = system.dictionaries.iter().map(|(name, content)| {
            let instance = self.network.add_instance(name, &system.header.span);
            match self
                .files
                .content(content, &file.place, None, ("signal dictionary", pick))
            {
                Some(dictionary) => self.relays(instance, &dictionary.entries),
                None => self.network.instances[instance].is_unread = true,
            }
            (name.clone(), instance)
        });
        dictionaries.collect()
    }

    fn element(
        &mut self,
        file: &Located,
        element: &Element,
        parent: &str,
        links: &mut Vec<Link>,
    ) -> InstanceId {
        let path = || format!("{parent}.{}", element.header().name).into();
        let (header, reference) = match element {
            Element::System(system) => return self.system(file, system, &system.header, path()),
            Element::DictionaryReference(header, name) => {
                return self.dictionary_reference(header, name, links);
            }
            Element::Component(header, reference) => (header, reference.as_ref()),
        };
        let instance = match reference.and_then(|reference| self.source(file, reference)) {
            Some(Source::System(inner, system)) => {
                self.enter_file(&inner);
                let instance = self.system(&inner, &system, header, path());
                let mut own = Vec::new();
                self.stand_in(instance, instance, &header.connectors, &mut own);
                self.add_level(own);
                instance
            }
            source => {
                let instance = self.network.add_instance(&header.name, &header.span);
                self.network.instances[instance].is_unread =
                    reference.is_some() && source.is_none();
                let implementation = match source {
                    Some(Source::Variables(implementation)) => Some(implementation),
                    _ => None,
                };
                self.network
                    .implement(instance, &header.connectors, implementation);
                instance
            }
        };
        self.bind(file, header, reference, instance);
        instance
    }

    fn source(&mut self, file: &Located, reference: &Reference) -> Option<Source> {
        let known = self
            .sources
            .entry(Arc::as_ptr(&file.description))
            .or_default();
        let key = (reference.source.clone(), reference.format.clone());
        let source = known.entry(key).or_insert_with(|| {
            let source = self.files.component(file, reference);
            source.inspect_err(|gap| self.files.count_gap(reference, gap))
        });
        source
            .clone()
            .map_err(|gap| self.files.report_gap(reference, gap))
            .ok()
    }

    fn dictionary_reference(
        &mut self,
        header: &Header,
        name: &Name,
        links: &mut Vec<Link>,
    ) -> InstanceId {
        let instance = self.network.add_instance(&header.name, &header.span);
        let mut levels = self.levels.iter().rev();
        if let Some(&dictionary) = levels.find_map(|level| level.dictionaries.get(name)) {
            self.repetitions.depends_on_context();
            self.stand_in(instance, dictionary, &header.connectors, links);
            return instance;
        }
        let message = format!("no enclosing system has a signal dictionary `{name}`");
        let dictionaries = || {
            self.levels
                .iter()
                .flat_map(|level| level.dictionaries.keys())
                .map(|key| &**key)
        };
        let finding = self.network.comparisons.suggest(
            unknown(&header.span, name, message),
            name,
            dictionaries,
        );
        self.files.report.push(finding);
        self.relays(instance, &header.connectors);
        instance
    }

    /// Gives `instance` connectors that stand for those of `inner`: a dictionary or a nested file.
    fn stand_in(
        &mut self,
        instance: InstanceId,
        inner: InstanceId,
        connectors: &[Connector],
        links: &mut Vec<Link>,
    ) {
        let is_unread = self.network.instances[inner].is_unread;
        for connector in connectors {
            let (name, mut absence) = (&connector.name, Report::new());
            let target = match is_unread {
                true => self.network.connector(inner, name),
                false => self
                    .network
                    .port(inner, name, &connector.span, &mut absence),
            };
            let flow = match (connector.flow, target) {
                (Flow::Either, Some((_, flow))) => flow,
                (flow, _) => flow,
            };
            if let (Some((target, _)), None) = (target, &connector.unit) {
                self.network.instances[instance]
                    .connectors
                    .insert(name.clone(), (target, flow));
                continue;
            }
            let own = self
                .network
                .add_port(instance, Port::of(connector, true), flow);
            self.network
                .unbound
                .extend(absence.diagnostics.pop().map(|finding| (own, finding)));
            links.extend(target.map(|(target, _)| {
                let (from, to) = if flow == Flow::In {
                    (own, target)
                } else {
                    (target, own)
                };
                Link {
                    from,
                    to,
                    transfer: Transfer::default(),
                    span: connector.span.clone(),
                    cause: Cause::StandsFor(target),
                }
            }));
        }
    }

    fn connection(
        &mut self,
        system: InstanceId,
        connection: &Connection,
        path: &Name,
    ) -> Option<Link> {
        let ends = connection
            .ends
            .each_ref()
            .map(|end| self.end(system, end, connection));
        let wire = Wire {
            system: path,
            transfer: connection.transfer,
            span: &connection.site.span,
            document: Some(&connection.site.document),
        };
        self.network.link(ends, &wire, &mut self.files.report)
    }

    fn end(&mut self, system: InstanceId, end: &ConnectionEnd, connection: &Connection) -> End {
        let (span, report) = (&connection.site.span, &mut self.files.report);
        let owner = match &end.element {
            Some(element) => self.network.element(system, element, span, report),
            None => Some(system),
        };
        let is_own = owner == Some(system);
        let port = owner.and_then(|owner| self.network.port(owner, &end.connector, span, report));
        // From inside, a system's input is where values come from.
        let port = port.map(|(port, flow)| (port, if is_own { flow.reversed() } else { flow }));
        let mut found = End::new(
            end.element.as_ref().filter(|_| !is_own),
            &end.connector,
            port,
        );
        if !end.indices.is_empty() {
            let indices: Vec<_> = end.indices.iter().map(u64::to_string).collect();
            found.name.connector += &format!("[{}]", indices.join(","));
            report.extend(port.and_then(|(port, _)| {
                self.network.check_indices(port, &end.indices, &found, span)
            }));
        }
        found
    }

    fn bind(
        &mut self,
        file: &Located,
        header: &Header,
        component: Option<&Reference>,
        instance: InstanceId,
    ) {
        let set = |file| match file {
            File::Parameters(set) => Some(set),
            _ => None,
        };
        let mapping = |file| match file {
            File::Mapping(mapping) => Some(mapping),
            _ => None,
        };
        for binding in &header.bindings {
            let set = self.files.content(
                &binding.values,
                &file.place,
                component,
                ("parameter set", set),
            );
            let mapping = binding.mapping.as_ref().map(|content| {
                self.files.content(
                    content,
                    &file.place,
                    component,
                    ("parameter mapping", mapping),
                )
            });
            if let (Some(set), None | Some(Some(_))) = (set, &mapping) {
                self.network.bindings.push(AppliedBinding {
                    instance,
                    prefix: binding.prefix.clone(),
                    set,
                    mapping: mapping.flatten(),
                    site: binding.site.clone(),
                });
            }
        }
    }
}

fn diagram(system: &System, path: &str) -> unitcheck_report::System {
    let components = system.elements.iter().map(|element| Component {
        name: element.header().name.to_string(),
        source: match element {
            Element::Component(_, reference) => {
                reference.as_ref().map(|reference| match &reference.format {
                    Format::Modelica(Some(class)) => class.to_string(),
                    _ => reference.source.to_string(),
                })
            }
            Element::System(_) => Some("system".into()),
            Element::DictionaryReference(_, name) => Some(format!("dictionary {name}")),
        },
    });
    unitcheck_report::System {
        span: system.header.span.clone(),
        name: path.to_owned(),
        components: components.collect(),
    }
}
