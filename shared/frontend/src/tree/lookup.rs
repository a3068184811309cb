//! What a name means in a scope.

use rustc_hash::FxHashMap;
use unitcheck_syntax::ast::{Import, Name, Part, Range, Reference};

use super::{ById, Class, Instance, Member, Scope, Tree};
use crate::library::Root;

#[derive(Clone, Copy)]
pub enum Found<'a> {
    Class(&'a Class<'a>),
    Component(&'a Instance<'a>),
    /// An enumeration literal, by its number from 1.
    Literal(usize),
}

#[derive(Clone)]
pub struct Unresolved<'a> {
    pub name: Name,
    pub range: Range,
    /// The class whose text holds the name.
    pub class: &'a Class<'a>,
    pub cause: Cause<'a>,
}

impl Unresolved<'_> {
    /// The same, where the name can only be that of a component.
    pub fn of_component(mut self) -> Self {
        if matches!(self.cause, Cause::NoLibrary) {
            self.cause = Cause::NotInScope;
        }
        self
    }
}

#[derive(Clone, Copy)]
pub enum Cause<'a> {
    NotInScope,
    /// The start of a dotted name that is not in scope.
    NoLibrary,
    NoMember(&'a Class<'a>),
    /// The class lacks it, but one that an import hides has it.
    Hidden(Hidden<'a>),
    NotAClass,
    NothingToExtend,
    Cycle,
    TooDeep,
    /// It follows from a fault that is reported elsewhere.
    Reported,
}

#[derive(Clone, Copy)]
pub struct Hidden<'a> {
    /// The class that lacks the member.
    pub holder: &'a Class<'a>,
    pub importer: &'a Class<'a>,
    pub import: &'a Import,
    /// What the first name would mean without the import.
    pub class: &'a Class<'a>,
}

/// What a name means in a package. All its classes ask for the same few.
pub(super) type Visible<'a> = FxHashMap<VisibleKey<'a>, Member<'a>>;
type VisibleKey<'a> = (ById<'a, Instance<'a>>, ById<'a, Class<'a>>, Name, Wanted);

fn visible_key<'a>(scope: Scope<'a>, name: &Name, wanted: Wanted) -> VisibleKey<'a> {
    (
        ById(scope.instance),
        ById(scope.class),
        name.clone(),
        wanted,
    )
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Wanted {
    Anything,
    /// A component of the same name as its type does not hide the type.
    Class,
}

impl<'a> Tree<'a> {
    pub(super) fn unknown_class(&self) -> &'a Class<'a> {
        self.predefined[self.predefined.len() - 1]
    }

    fn predefined(&self, name: &str) -> Option<Member<'a>> {
        self.predefined
            .iter()
            .find(|class| class.name() == name)
            .map(|&class| Member::Class(class))
    }

    pub fn root_class(&self, root: &'a Root) -> Option<&'a Class<'a>> {
        if let Some(&known) = self.roots.borrow().get(&ById(root)) {
            return known;
        }
        let class = root.entry.class().map(|(file, definition)| {
            let package = self.global_class(&root.within, Some(root));
            let enclosing = package.map(|class| Scope {
                instance: self.plain(class),
                class,
            });
            &*self.arenas.classes.alloc(Class {
                entry: Some(&root.entry),
                ..Class::new(definition, file, Some(root), enclosing)
            })
        });
        *self.roots.borrow_mut().entry(ById(root)).or_insert(class)
    }

    /// The class of a full name, as the code of `from` sees it.
    pub fn global_class(&self, names: &[Name], from: Option<&'a Root>) -> Option<&'a Class<'a>> {
        let (first, rest) = names.split_first()?;
        self.class_below(self.library.find(first, from)?, rest)
    }

    pub fn class_below(&self, root: &'a Root, names: &[Name]) -> Option<&'a Class<'a>> {
        names
            .iter()
            .try_fold(self.root_class(root)?, |class, name| {
                self.nested_class(class, name)
            })
    }

    fn top_level(&self, name: &str, from: &'a Class<'a>) -> Option<Member<'a>> {
        let root = self.library.find(name, from.root);
        root.map(|root| self.root_class(root).map_or(Member::Broken, Member::Class))
            .or_else(|| self.predefined(name))
    }

    pub fn lookup(
        &self,
        scope: Scope<'a>,
        reference: &Reference,
    ) -> Result<Found<'a>, Unresolved<'a>> {
        self.resolve(scope, reference, Wanted::Anything)
            .map_err(|(_, unresolved)| unresolved)
    }

    /// Like `lookup`. On failure it also gives the last component that was found on the way.
    pub fn lookup_partly(
        &self,
        scope: Scope<'a>,
        reference: &Reference,
    ) -> Result<Found<'a>, Failure<'a>> {
        self.resolve(scope, reference, Wanted::Anything)
    }

    pub fn class(
        &self,
        scope: Scope<'a>,
        reference: &Reference,
    ) -> Result<&'a Class<'a>, Unresolved<'a>> {
        match self
            .resolve(scope, reference, Wanted::Class)
            .map_err(|(_, unresolved)| unresolved)?
        {
            Found::Class(class) => Ok(class),
            _ => Err(Unresolved {
                name: reference.to_string().into(),
                range: reference.range,
                class: scope.class,
                cause: Cause::NotAClass,
            }),
        }
    }

    /// The class that an extends clause of `class` names.
    pub(super) fn base_class(
        &self,
        class: &'a Class<'a>,
        reference: &Reference,
    ) -> Result<&'a Class<'a>, Unresolved<'a>> {
        self.class(
            Scope {
                instance: self.plain(class),
                class,
            },
            reference,
        )
    }

    fn resolve(
        &self,
        scope: Scope<'a>,
        reference: &Reference,
        wanted: Wanted,
    ) -> Result<Found<'a>, Failure<'a>> {
        let first = &reference.parts[0].name;
        let start = match first.as_str() {
            "Real" | "Integer" | "Boolean" | "String" => {
                self.predefined(first).ok_or(Cause::NotInScope)
            }
            _ if reference.global => self.top_level(first, scope.class).ok_or(Cause::NotInScope),
            _ => self.first(scope, first, wanted),
        };
        let failure = |reached, at: usize, cause| {
            (
                reached,
                Unresolved {
                    name: reference.parts[at].name.clone(),
                    range: reference.range,
                    class: scope.class,
                    cause,
                },
            )
        };
        let start = start.map_err(|cause| match cause {
            Cause::NotInScope if reference.parts.len() > 1 => failure(None, 0, Cause::NoLibrary),
            cause => failure(None, 0, cause),
        })?;
        self.follow(start, &reference.parts[1..])
            .map_err(|(reached, at, cause)| {
                let hidden = match (start, cause) {
                    (Member::Class(_), Cause::NoMember(holder)) => {
                        self.hidden(scope, reference, holder)
                    }
                    _ => None,
                };
                failure(reached, at, hidden.map_or(cause, Cause::Hidden))
            })
    }

    /// Whether a name that is not found would be, but for an import of its first part.
    fn hidden(
        &self,
        start: Scope<'a>,
        reference: &Reference,
        holder: &'a Class<'a>,
    ) -> Option<Hidden<'a>> {
        let (first, rest) = reference
            .parts
            .split_first()
            .filter(|_| !reference.global)?;
        let brings =
            |class, import: &Import| match (&import.alias, self.import(class, &import.path)) {
                (Some(alias), _) => *alias == first.name,
                (None, Ok(Found::Class(package))) => {
                    self.member(self.plain(package), &first.name).is_some()
                }
                _ => false,
            };
        let declares = |scope: &Scope<'a>| {
            (scope.class.layout.get()).is_some_and(|layout| layout.slot(&first.name).is_some())
        };
        let scopes = std::iter::successors(Some(start), |scope| scope.class.enclosing);
        let (importer, import) = scopes
            .take_while(|scope| !declares(scope))
            .find_map(|scope| {
                let mut imports = scope.class.definition.imports.iter();
                Some((
                    scope.class,
                    imports.find(|import| brings(scope.class, import))?,
                ))
            })?;
        let outer = match importer.enclosing {
            _ if importer.definition.encapsulated => None,
            Some(outside) => self.first(outside, &first.name, Wanted::Class).ok(),
            None => self.top_level(&first.name, importer),
        };
        match outer? {
            Member::Class(class) if self.follow(outer?, rest).is_ok() => Some(Hidden {
                holder,
                importer,
                import,
                class,
            }),
            _ => None,
        }
    }

    /// Follows the rest of a dotted name. An error has the index of the part in the whole name.
    fn follow(
        &self,
        start: Member<'a>,
        rest: &[Part],
    ) -> Result<Found<'a>, (Option<&'a Instance<'a>>, usize, Cause<'a>)> {
        let mut member = start;
        for (at, part) in (1..).zip(rest) {
            let instance = match member {
                Member::Class(class) => self.plain(class),
                Member::Component(component) => component,
                Member::Broken => break,
            };
            let Some(next) = self.member(instance, &part.name) else {
                let layout = self.layout_of(instance);
                let literal = layout
                    .enumeration
                    .iter()
                    .position(|literal| *literal == part.name);
                let cause = if layout.is_damaged {
                    Cause::Reported
                } else {
                    Cause::NoMember(instance.class)
                };
                return literal.map(|index| Found::Literal(index + 1)).ok_or((
                    instance.parent.and(Some(instance)),
                    at,
                    cause,
                ));
            };
            member = next;
        }
        match member {
            Member::Class(class) => Ok(Found::Class(class)),
            Member::Component(component) => Ok(Found::Component(component)),
            Member::Broken => Err((None, 0, Cause::Cycle)),
        }
    }

    /// Looks for a simple name from the inside out.
    fn first(
        &self,
        start: Scope<'a>,
        name: &Name,
        wanted: Wanted,
    ) -> Result<Member<'a>, Cause<'a>> {
        let mut package = None;
        let member = self.search(start, name, wanted, &mut package)?;
        // While a class is being built, it may lack what it will have.
        let is_built = |scope: &Scope<'a>| {
            scope
                .class
                .outwards()
                .all(|class| class.layout.get().is_some())
        };
        if let Some(scope) = package
            .filter(is_built)
            .filter(|_| !matches!(member, Member::Broken))
        {
            let key = visible_key(scope, name, wanted);
            self.visible.borrow_mut().insert(key, member);
        }
        Ok(member)
    }

    /// Sets `package` to the first that it passes through, unless the answer is known there.
    fn search(
        &self,
        start: Scope<'a>,
        name: &Name,
        wanted: Wanted,
        package: &mut Option<Scope<'a>>,
    ) -> Result<Member<'a>, Cause<'a>> {
        let mut cause = Cause::NotInScope;
        for scope in std::iter::successors(Some(start), |scope| scope.class.enclosing) {
            if package.is_none()
                && scope.instance.is_global
                && scope.class.root.map(ById) == start.class.root.map(ById)
            {
                let key = visible_key(scope, name, wanted);
                if let Some(&known) = self.visible.borrow().get(&key) {
                    return Ok(known);
                }
                *package = Some(scope);
            }
            // The text of a short class belongs to the scope around it.
            if scope.class.is_short() {
                continue;
            }
            let layout = self.try_layout(scope.class);
            let own = match layout {
                Some(layout) => {
                    let slot = layout
                        .slot(name)
                        .filter(|slot| wanted == Wanted::Anything || !slot.is_component());
                    // `break` may have removed from the instance what its base still names.
                    slot.map(|_| self.member(scope.instance, name).ok_or(Cause::Reported))
                        .transpose()?
                }
                None => self.local_class(scope.instance, name),
            };
            if let Some(member) = own
                .map(Ok)
                .or_else(|| self.imported(scope.class, name, &mut cause))
            {
                return member;
            }
            if layout.is_some_and(|layout| layout.is_damaged) {
                cause = Cause::Reported;
            }
            if scope.class.definition.encapsulated {
                return self.predefined(name).ok_or(cause);
            }
        }
        self.top_level(name, start.class).ok_or(cause)
    }

    fn imported(
        &self,
        class: &'a Class<'a>,
        name: &str,
        cause: &mut Cause<'a>,
    ) -> Option<Result<Member<'a>, Cause<'a>>> {
        let imports = &class.definition.imports;
        let as_member = |found| match found {
            Found::Class(class) => Ok(Member::Class(class)),
            Found::Component(component) => Ok(Member::Component(component)),
            Found::Literal(_) => Err(Cause::Reported),
        };
        if let Some(import) = imports
            .iter()
            .find(|import| import.alias.as_deref() == Some(name))
        {
            return Some(
                self.import(class, &import.path)
                    .map_err(|_| Cause::Reported)
                    .and_then(as_member),
            );
        }
        imports
            .iter()
            .filter(|import| import.alias.is_none())
            .find_map(|import| match self.import(class, &import.path) {
                Ok(Found::Class(package)) => self.member(self.plain(package), name).map(Ok),
                Ok(_) => None,
                Err(_) => {
                    *cause = Cause::Reported;
                    None
                }
            })
    }

    /// What an import of `class` names.
    pub fn import(
        &self,
        class: &'a Class<'a>,
        path: &Reference,
    ) -> Result<Found<'a>, Unresolved<'a>> {
        let failure = |at: usize, cause| Unresolved {
            name: path.parts[at].name.clone(),
            range: path.range,
            class,
            cause,
        };
        let start = self
            .top_level(&path.parts[0].name, class)
            .ok_or_else(|| failure(0, Cause::NoLibrary))?;
        self.follow(start, &path.parts[1..])
            .map_err(|(_, at, cause)| failure(at, cause))
    }
}

pub type Failure<'a> = (Option<&'a Instance<'a>>, Unresolved<'a>);
