//! Telling Modelica, FMUs and systems apart.

use std::path::Path;

use unitcheck_files::Place;
use unitcheck_report::paths::with_slashes;

/// The root element of an XML file stands within this many bytes, after any licence comment.
const XML_HEAD: usize = 16 * 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Modelica,
    Fmu,
    System,
}

impl Kind {
    pub const ALL: &[Kind] = &[Kind::Modelica, Kind::Fmu, Kind::System];

    /// What to run on a `path` of this kind.
    pub(crate) fn advice(self, path: &Path) -> String {
        let (what, tool) = match self {
            Self::Modelica => ("Modelica source", "cargo modelica check"),
            Self::Fmu => ("an FMU", "fmu-check"),
            Self::System => ("a system or a part of one", "ssp-check"),
        };
        format!("`{}` is {what}; check it with `{tool}`", with_slashes(path))
    }

    /// The kind of a file, by its extension in any case, or by the root element of its XML.
    pub fn of_file(file: &Place) -> Option<Self> {
        let path = file.path();
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "mo" => Some(Self::Modelica),
            "fmu" => Some(Self::Fmu),
            "ssp" | "ssd" | "ssv" | "ssb" => Some(Self::System),
            "xml" if is_named(path, "modelDescription.xml") => Some(Self::Fmu),
            "xml" if is_named(path, "OspSystemStructure.xml") => Some(Self::System),
            "xml" => match root_element(file)?.as_str() {
                "fmiModelDescription" => Some(Self::Fmu),
                "OspSystemStructure" | "SystemStructureDescription" => Some(Self::System),
                _ => None,
            },
            _ => None,
        }
    }
}

pub(crate) fn is_named(path: &Path, name: &str) -> bool {
    let own = path.file_name();
    own.is_some_and(|own| own.eq_ignore_ascii_case(name))
}

/// Whether a `.mo` file is a translation compiled by gettext, which uses the same extension.
pub(crate) fn is_translation(file: &Place) -> bool {
    const MAGIC: u32 = 0x9504_12de;
    [MAGIC.to_le_bytes(), MAGIC.to_be_bytes()]
        .map(Vec::from)
        .contains(&file.head(4))
}

/// The local name of the first element. Dropping all but ASCII reads UTF-16 as well.
fn root_element(file: &Place) -> Option<String> {
    let mut head = file.head(XML_HEAD);
    head.retain(|byte| (1..128).contains(byte));
    let mut rest = std::str::from_utf8(&head).ok()?;
    loop {
        rest = rest.split_once('<')?.1;
        if rest.starts_with("!--") {
            rest = rest.split_once("-->")?.1;
        } else if !rest.starts_with(['?', '!']) {
            let name = rest.split([' ', '\t', '\r', '\n', '/', '>']).next()?;
            return name.rsplit(':').next().map(str::to_owned);
        }
    }
}
