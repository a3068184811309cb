//! The terminals of an FMU.

use unitcheck_artifact::{Document, Element, Error};
use unitcheck_files::Place;
use unitcheck_report::Diagnostic;

use super::items;
use crate::group::{Group, Matching, Member};

/// The terminals of the FMU whose files lie in `root`.
pub fn read(root: &Place, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Group>, Error> {
    let file = root.join("terminalsAndIcons").join("terminalsAndIcons.xml");
    if !file.is_file() {
        return Ok(Vec::new());
    }
    let document = Document::read(&file)?;
    let tree = document.tree(warnings)?;
    Ok(items(&tree, "Terminals").map(terminal).collect())
}

fn terminal(xml: &Element) -> Group {
    let plain = xml.all("TerminalMemberVariable");
    let plain = plain.map(|member| (member, "memberName", "variableName"));
    // A stream's inflow meets its partner's outflow, and both have the stream's unit.
    let streams = xml.all("TerminalStreamMemberVariable").flat_map(|stream| {
        [
            (stream, "inStreamMemberName", "inStreamVariableName"),
            (stream, "outStreamMemberName", "outStreamVariableName"),
        ]
    });
    let members = plain.chain(streams).filter_map(|(member, name, variable)| {
        let variable = member.get(variable)?;
        Some(Member {
            name: member.get(name).unwrap_or(variable).into(),
            variable: variable.into(),
        })
    });
    Group {
        name: xml.get("name").unwrap_or_default().into(),
        matching: match xml.get("matchingRule").map(str::trim) {
            Some("plug") => Matching::Plug,
            Some("bus") => Matching::Bus,
            Some("sequence") => Matching::Sequence,
            _ => Matching::Unknown,
        },
        members: members.collect(),
        groups: xml.all("Terminal").map(terminal).collect(),
        span: xml.span(),
    }
}
