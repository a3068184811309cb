//! The terminals of an FMU.

use unitcheck_artifact::{Document, Element, Error};
use unitcheck_files::Place;
use unitcheck_report::Diagnostic;

use super::items;
use crate::group::{Group, Matching, Member, Stream};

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
    let members = xml.all("TerminalMemberVariable").filter_map(|member| {
        let variable = member.get("variableName")?;
        Some(Member {
            name: member.get("memberName").unwrap_or(variable).into(),
            variable: variable.into(),
        })
    });
    let streams = xml
        .all("TerminalStreamMemberVariable")
        .filter_map(|stream| {
            let outflow = stream.get("outStreamVariableName")?;
            Some(Stream {
                name: stream.get("outStreamMemberName").unwrap_or(outflow).into(),
                inflow: stream.get("inStreamVariableName")?.into(),
                outflow: outflow.into(),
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
        streams: streams.collect(),
        groups: xml.all("Terminal").map(terminal).collect(),
        span: xml.span(),
    }
}
