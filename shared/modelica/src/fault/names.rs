//! Messages about names that could not be resolved.

use unitcheck_frontend::tree::{Cause, Class, MAX_DEPTH, Unresolved};
use unitcheck_report::{Diagnostic, Rule, Severity};
use unitcheck_syntax::ast::{Element, Restriction};

use super::{Content, Fault};

const HOW_TO_POINT: &str = "pass the folder that holds it with `--lib DIR`, list it under `libraries` in the configuration, or set MODELICAPATH";

/// How many declarations a misspelt name is compared with.
const MAX_COMPARED: usize = 1_000;

/// `None` if the cause is reported elsewhere.
pub(super) fn unresolved<'a>(unresolved: &Unresolved<'a>) -> Option<Fault<'a>> {
    let Unresolved {
        name,
        range,
        class,
        cause,
    } = unresolved;
    let warn =
        |message: String| Diagnostic::new(Rule::UnresolvedName, class.file.span(*range), message);
    let missing = |library: &str, message| {
        Content::MissingLibrary(
            Box::new(warn(message).help(HOW_TO_POINT)),
            library.to_owned(),
        )
    };
    let diagnostic = match cause {
        Cause::Reported => return None,
        Cause::NoLibrary if similar(class, name).is_none() => {
            return Some(Fault::new(
                missing(
                    name,
                    format!("`{name}` is not found, so what uses it is not checked"),
                ),
                class,
            ));
        }
        Cause::NoMember(holder) if holder.root.is_some_and(|root| root.is_built_in()) => {
            let message = format!(
                "`{}.{name}` needs the Modelica Standard Library, which is not found",
                holder.full_name()
            );
            return Some(Fault::new(missing("Modelica", message), class));
        }
        Cause::NotInScope | Cause::NoLibrary => with_suggestion(
            warn(format!("`{name}` is not declared")),
            similar(class, name),
        ),
        // As in `Medium.saturationPressure`, where the user is to choose a richer medium.
        Cause::NoMember(holder)
            if holder.is(Restriction::Package)
                && holder.definition.partial
                && similar(holder, name).is_none() =>
        {
            let message = format!(
                "the partial package `{}` has no `{name}`, so this is checked only where the package is redeclared",
                holder.full_name()
            );
            Diagnostic::new(Rule::Unsupported, class.file.span(*range), message)
                .severity(Severity::Note)
        }
        Cause::NoMember(holder) => {
            let diagnostic = with_suggestion(
                warn(format!("`{}` has no element `{name}`", holder.full_name())),
                similar(holder, name),
            );
            version_note(class, holder)
                .into_iter()
                .fold(diagnostic, Diagnostic::note)
        }
        Cause::Hidden(hidden) => {
            let (first, meant) = (hidden.class.name(), hidden.class.full_name());
            warn(format!("`{}` has no element `{name}`", hidden.holder.full_name()))
                .label(
                    hidden.importer.file.span(hidden.import.path.range),
                    format!("this import hides `{meant}`"),
                )
                .help(format!(
                    "an import hides `{meant}`, which has it; write `.{meant}` for `{first}`, or rename the import"
                ))
        }
        Cause::NotAClass => warn(format!(
            "`{name}` is not a class or function that can be used here"
        )),
        Cause::NothingToExtend => warn(format!("no inherited class `{name}` is there to extend")),
        Cause::Cycle => warn(format!(
            "`{name}` has no usable definition: it is defined through itself, or its file is broken"
        )),
        Cause::TooDeep => {
            let message =
                format!("classes extend one another deeper than the limit of {MAX_DEPTH}");
            Diagnostic::new(Rule::LimitExceeded, class.file.span(*range), message)
        }
    };
    Some(Fault::worded(diagnostic, class))
}

/// A name that the class declares, and that `name` may be a slip for.
fn similar(class: &Class<'_>, name: &str) -> Option<String> {
    let declared = class
        .definition
        .elements
        .iter()
        .take(MAX_COMPARED)
        .filter_map(|element| match element {
            Element::Declaration(declaration) => Some(declaration.name().name.as_str()),
            Element::Extends(_) => None,
        });
    let distance = |other: &str| strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase());
    let near = declared.filter(|other| {
        *other != name
            && other.len().abs_diff(name.len()) <= name.len() / 4
            && distance(other) <= name.len() / 4
    });
    near.min_by_key(|other| distance(other)).map(str::to_owned)
}

fn with_suggestion(diagnostic: Diagnostic, similar: Option<String>) -> Diagnostic {
    similar.into_iter().fold(diagnostic, |diagnostic, name| {
        diagnostic.help(format!("did you mean `{name}`?"))
    })
}

/// Says so if the library that was found is not of the version that the user asks for.
fn version_note(user: &Class<'_>, used: &Class<'_>) -> Option<String> {
    let library = used.root?;
    let (wanted, found) = (
        user.root?.wanted_version(&library.entry.name)?,
        library.version()?,
    );
    (wanted != found).then(|| {
        format!(
            "this library uses `{}` {wanted}, but the one found is {found}",
            library.entry.name
        )
    })
}

/// For a class that has no meaning at all, such as `model A = A`.
pub(crate) fn unusable(target: &unitcheck_frontend::library::Target<'_>) -> Diagnostic {
    let message = format!(
        "`{}` is not checked: it is defined through itself, or its name is taken",
        target.definition.name.name
    );
    Diagnostic::new(Rule::Unsupported, target.span(), message).subject(target.name())
}
