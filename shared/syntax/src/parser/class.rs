//! Files, class definitions and their elements.

use super::{Parsed, Parser};
use crate::ast::{
    Causality, Class, Component, Declaration, Declared, Element, Expr, Extends, External, File,
    Form, Ident, Import, Part, Prefixes, Reference, Restriction, UnitDefinition, Variability,
};
use crate::token::Kind;

/// What the components of one clause share.
struct ComponentType {
    class: Reference,
    variability: Variability,
    causality: Causality,
    dimensions: Box<[Expr]>,
}

impl Parser<'_> {
    pub(super) fn file(&mut self) -> File {
        let mut file = File::default();
        if self.eat(Kind::Within) {
            match self.list(Kind::Semicolon, |parser| {
                parser.separated(Kind::Dot, Self::ident)
            }) {
                Ok(names) => file.within = names.concat(),
                Err(_) => self.skip_to_class(),
            }
        }
        while self.peek() != Kind::EndOfFile {
            self.eat(Kind::Final);
            let began = self.at;
            match self.class() {
                Ok(class) => {
                    file.classes.push(class);
                    if self.semicolon().is_err() {
                        self.skip_to_class();
                    }
                }
                Err(_) => {
                    if self.at == began {
                        self.bump();
                    }
                    self.skip_to_class();
                }
            }
        }
        file.classes.shrink_to_fit();
        file
    }

    fn skip_to_class(&mut self) {
        while !self.at_class() && self.peek() != Kind::EndOfFile {
            self.bump();
        }
    }

    fn at_class(&self) -> bool {
        use Kind::*;
        matches!(
            self.peek(),
            Encapsulated
                | Partial
                | Class
                | Model
                | Record
                | Block
                | Expandable
                | Connector
                | Type
                | Package
                | Pure
                | Impure
                | Operator
                | Function
        )
    }

    fn restriction(&mut self) -> Parsed<Restriction> {
        let _ = self.eat(Kind::Pure) || self.eat(Kind::Impure);
        let (operator, expandable) = (self.eat(Kind::Operator), self.eat(Kind::Expandable));
        let restriction = match self.peek() {
            Kind::Record if operator => Restriction::OperatorRecord,
            Kind::Function => Restriction::Function,
            _ if operator => return Ok(Restriction::Operator),
            Kind::Connector if expandable => Restriction::ExpandableConnector,
            Kind::Connector => Restriction::Connector,
            Kind::Class => Restriction::Class,
            Kind::Model => Restriction::Model,
            Kind::Block => Restriction::Block,
            Kind::Record => Restriction::Record,
            Kind::Type => Restriction::Type,
            Kind::Package => Restriction::Package,
            _ => return Err(self.expected("a class, such as `model` or `package`")),
        };
        self.bump();
        Ok(restriction)
    }

    fn class(&mut self) -> Parsed<Class> {
        let start = self.start();
        let (encapsulated, partial) = (self.eat(Kind::Encapsulated), self.eat(Kind::Partial));
        let restriction = self.restriction()?;
        let extension = self.eat(Kind::Extends);
        let name = self.ident()?;
        let mut class = Class {
            range: name.range,
            name,
            restriction,
            form: Form::Long,
            partial,
            encapsulated,
            elements: Vec::new(),
            imports: Vec::new(),
            units: Vec::new(),
            body: Vec::new(),
            external: None,
            annotation: Vec::new(),
            damaged: false,
        };
        if extension {
            class.form = Form::Extension(Box::new(self.class_modification()?));
        }
        if !extension && self.eat(Kind::Equals) {
            self.short_class(&mut class)?;
        } else {
            self.nested(|parser| parser.long_class(&mut class))?;
        }
        class.range = self.since(start);
        // The trees of a whole library stay in memory.
        class.elements.shrink_to_fit();
        class.imports.shrink_to_fit();
        class.body.shrink_to_fit();
        class.annotation.shrink_to_fit();
        Ok(class)
    }

    fn short_class(&mut self, class: &mut Class) -> Parsed<()> {
        class.form = if self.eat(Kind::Enumeration) {
            self.expect(Kind::LeftParen)?;
            self.eat(Kind::Colon);
            let literals = self.list(Kind::RightParen, |parser| {
                let name = parser.ident()?.name;
                parser.description().map(|_| name)
            })?;
            Form::Enumeration(literals.into())
        } else if self.eat(Kind::Der) {
            self.expect(Kind::LeftParen)?;
            let function = self.name()?;
            self.expect(Kind::Comma)?;
            let inputs = self.list(Kind::RightParen, |parser| Ok(parser.ident()?.name))?;
            Form::Derivative {
                function,
                inputs: inputs.into(),
            }
        } else {
            let causality = self.causality();
            let base = self.name()?;
            let dimensions = self.subscripts()?;
            let modification = self.class_modification()?;
            class.elements.push(Element::Extends(Extends {
                range: self.since(base.range.start),
                base,
                modification,
                annotation: Vec::new(),
            }));
            Form::Short {
                dimensions,
                causality,
            }
        };
        class.annotation = self.description()?;
        Ok(())
    }

    fn long_class(&mut self, class: &mut Class) -> Parsed<()> {
        let failures = self.failures;
        self.description_string()?;
        let (mut protected, mut in_statements) = (false, false);
        while !self.sees(Kind::End, Kind::Ident) && self.peek() != Kind::EndOfFile {
            let began = self.at;
            if self
                .section_item(class, &mut protected, &mut in_statements)
                .is_err()
            {
                self.recover(began);
            }
        }
        if self.eat(Kind::End) {
            let end = self.ident()?;
            if end.name != class.name.name {
                self.error(
                    end.range,
                    format!(
                        "expected `end {}`, found `end {}`",
                        class.name.name, end.name
                    ),
                );
            }
        } else {
            self.expected(&format!("`end {};`", class.name.name));
        }
        class.damaged = self.failures > failures;
        Ok(())
    }

    fn section_item(
        &mut self,
        class: &mut Class,
        protected: &mut bool,
        in_statements: &mut bool,
    ) -> Parsed<()> {
        match self.peek() {
            Kind::Public | Kind::Protected => {
                *protected = self.bump().kind == Kind::Protected;
                *in_statements = false;
            }
            Kind::Initial | Kind::Equation | Kind::Algorithm if self.at_section_end() => {
                self.eat(Kind::Initial);
                self.bump();
                *in_statements = true;
            }
            Kind::Annotation => {
                class.annotation.extend(self.annotation()?);
                self.semicolon()?;
            }
            Kind::External => class.external = Some(self.external()?),
            Kind::End | Kind::Else | Kind::Elseif | Kind::Elsewhen => {
                return Err(self.expected(&format!(
                    "an element, an equation or `end {}`",
                    class.name.name
                )));
            }
            _ if *in_statements => class.body.extend(self.statements()),
            _ => {
                self.element(class, *protected)?;
                self.semicolon()?;
            }
        }
        Ok(())
    }

    fn external(&mut self) -> Parsed<External> {
        self.bump();
        let language = match self.peek() {
            Kind::String => {
                let token = self.bump();
                self.slice(token).trim_matches('"')
            }
            _ => "C",
        };
        let mut function = None;
        if matches!(self.peek(), Kind::Ident | Kind::Dot) {
            let mut name = self.reference()?;
            if self.eat(Kind::Equals) {
                name = self.name()?;
            }
            function = name.simple().cloned();
            self.expect(Kind::LeftParen)?;
            self.list(Kind::RightParen, Self::expression)?;
        }
        self.annotation()?;
        self.semicolon()?;
        Ok(External {
            language: language.into(),
            function,
        })
    }

    fn element(&mut self, class: &mut Class, protected: bool) -> Parsed<()> {
        let start = self.start();
        if self.eat(Kind::Import) {
            self.import(&mut class.imports)?;
        } else if self.peek() == Kind::Extends {
            let mut clause = self.base_clause()?;
            let annotation = self.description();
            let outcome = annotation.map(|annotation| clause.annotation = annotation);
            class.elements.push(Element::Extends(clause));
            return outcome;
        } else if self.sees(Kind::Ident, Kind::Ident) && self.slice(self.token(0)) == "defineunit" {
            self.bump();
            let (name, arguments) = (self.ident()?, self.class_modification()?.arguments);
            class.units.push(UnitDefinition {
                name,
                arguments,
                range: self.since(start),
            });
        } else {
            return self.declarations(&mut class.elements, protected);
        }
        self.description().map(drop)
    }

    fn base_clause(&mut self) -> Parsed<Extends> {
        let start = self.bump().range.start;
        let (base, modification) = (self.name()?, self.class_modification()?);
        Ok(Extends {
            base,
            modification,
            annotation: Vec::new(),
            range: self.since(start),
        })
    }

    fn import(&mut self, imports: &mut Vec<Import>) -> Parsed<()> {
        if self.sees(Kind::Ident, Kind::Equals) {
            let alias = Some(self.ident()?.name);
            self.bump();
            imports.push(Import {
                path: self.name()?,
                alias,
            });
            return Ok(());
        }
        let path = self.name()?;
        if self.sees(Kind::Dot, Kind::LeftBrace) {
            self.at += 2;
            for Ident { name, range } in self.list(Kind::RightBrace, Self::ident)? {
                let last = Part {
                    name: name.clone(),
                    subscripts: Box::default(),
                };
                let parts = path.parts.iter().cloned().chain([last]).collect();
                imports.push(Import {
                    path: Reference {
                        global: true,
                        parts,
                        range,
                    },
                    alias: Some(name),
                });
            }
        } else if self.eat(Kind::DotStar)
            || (self.eat(Kind::Dot) && self.expect(Kind::Star).map(|_| true)?)
        {
            imports.push(Import { path, alias: None });
        } else {
            imports.push(Import {
                alias: path.parts.last().map(|last| last.name.clone()),
                path,
            });
        }
        Ok(())
    }

    fn declarations(&mut self, elements: &mut Vec<Element>, protected: bool) -> Parsed<()> {
        let redeclare = self.eat(Kind::Redeclare);
        let is_final = self.eat(Kind::Final);
        let (inner, outer, replaceable) = (
            self.eat(Kind::Inner),
            self.eat(Kind::Outer),
            self.eat(Kind::Replaceable),
        );
        let prefixes = Prefixes {
            redeclare,
            is_final,
            replaceable,
            inner,
            outer,
            protected,
        };
        let all = if self.at_class() {
            vec![Declared::Class(Box::new(self.class()?))]
        } else {
            let shared = self.component_type()?;
            self.separated(Kind::Comma, |parser| parser.component(&shared))?
        };
        let constraint = self.constraint(prefixes)?;
        for declared in all {
            elements.push(Element::Declaration(Declaration {
                declared,
                prefixes,
                constraint: constraint.clone(),
            }));
        }
        Ok(())
    }

    /// The declaration that stands in a modification.
    pub(super) fn redeclaration(&mut self, prefixes: Prefixes) -> Parsed<Declaration> {
        let declared = if self.at_class() {
            Declared::Class(Box::new(self.class()?))
        } else {
            let shared = self.component_type()?;
            self.component(&shared)?
        };
        Ok(Declaration {
            declared,
            prefixes,
            constraint: self.constraint(prefixes)?,
        })
    }

    fn constraint(&mut self, prefixes: Prefixes) -> Parsed<Option<Box<Extends>>> {
        // Modelica 2 wrote `extends` for `constrainedby`.
        let old_form = prefixes.replaceable && self.peek() == Kind::Extends;
        if self.peek() != Kind::Constrainedby && !old_form {
            return Ok(None);
        }
        let constraint = self.base_clause()?;
        self.description()?;
        Ok(Some(Box::new(constraint)))
    }

    fn causality(&mut self) -> Causality {
        if self.eat(Kind::Input) {
            Causality::Input
        } else if self.eat(Kind::Output) {
            Causality::Output
        } else {
            Causality::None
        }
    }

    fn component_type(&mut self) -> Parsed<ComponentType> {
        let _ = self.eat(Kind::Flow) || self.eat(Kind::Stream);
        let variability = if self.eat(Kind::Parameter) {
            Variability::Parameter
        } else if self.eat(Kind::Constant) {
            Variability::Constant
        } else {
            self.eat(Kind::Discrete);
            Variability::Varying
        };
        let causality = self.causality();
        if !matches!(self.peek(), Kind::Ident | Kind::Dot) {
            return Err(self.expected("a declaration"));
        }
        Ok(ComponentType {
            variability,
            causality,
            class: self.name()?,
            dimensions: self.subscripts()?,
        })
    }

    fn component(&mut self, shared: &ComponentType) -> Parsed<Declared> {
        let name = self.ident()?;
        let dimensions = self
            .subscripts()?
            .into_iter()
            .chain(shared.dimensions.iter().cloned())
            .collect();
        let modification_at = self.previous().end;
        let modification = self.modification(name.range.start)?;
        let condition = if self.eat(Kind::If) {
            Some(Box::new(self.expression()?))
        } else {
            None
        };
        Ok(Declared::Component(Box::new(Component {
            name,
            class: shared.class.clone(),
            variability: shared.variability,
            causality: shared.causality,
            dimensions,
            modification,
            condition,
            description: self.description_string()?,
            annotation: self.annotation()?,
            modification_at,
        })))
    }
}
