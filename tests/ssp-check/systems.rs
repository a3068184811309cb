//! Small systems, and the cases as files in memory.

use std::path::Path;

use crate::support::*;

pub const SSD: &str = "SystemStructure.ssd";

pub type Files = Vec<(String, Vec<u8>)>;

/// The files of a case, by their paths within it.
pub fn files_of(case: &str) -> Files {
    fn add(folder: &Path, prefix: &str, files: &mut Files) {
        for entry in folder.read_dir().unwrap().map(Result::unwrap) {
            let name = format!("{prefix}{}", entry.file_name().to_str().unwrap());
            match entry.path().is_dir() {
                true => add(&entry.path(), &format!("{name}/"), files),
                false => files.push((name, std::fs::read(entry.path()).unwrap())),
            }
        }
    }
    let mut files = Vec::new();
    add(&here().join("cases").join(case), "", &mut files);
    files.sort();
    files
}

pub fn borrowed(files: &Files) -> Vec<(&str, &[u8])> {
    files
        .iter()
        .map(|(name, bytes)| (&name[..], &bytes[..]))
        .collect()
}

/// A description whose root system has this content, and that defines `m`, `mm` and `s`.
pub fn ssd(content: &str) -> String {
    let units = [
        ("m", r#"m="1""#),
        ("mm", r#"m="1" factor="0.001""#),
        ("s", r#"s="1""#),
    ];
    let units = units.map(|(name, base)| {
        format!(r#"<ssc:Unit name="{name}"><ssc:BaseUnit {base}/></ssc:Unit>"#)
    });
    format!(
        r#"<SystemStructureDescription version="2.0" name="S"
    xmlns="http://ssp-standard.org/SSP1/SystemStructureDescription"
    xmlns:ssc="http://ssp-standard.org/SSP1/SystemStructureCommon">
  <System name="root">{content}</System>
  <Units>{}</Units>
</SystemStructureDescription>
"#,
        units.concat()
    )
}

/// Connectors, each as its name, kind and unit.
pub fn connectors(all: &[(&str, &str, &str)]) -> String {
    let all = all.iter().map(|(name, kind, unit)| {
        format!(r#"<Connector name="{name}" kind="{kind}"><ssc:Real unit="{unit}"/></Connector>"#)
    });
    format!("<Connectors>{}</Connectors>", all.collect::<String>())
}

/// Components without connectors, each as its name and source.
pub fn components<S: AsRef<str>>(all: impl IntoIterator<Item = (S, S)>) -> String {
    let all = all.into_iter().map(|(name, source)| {
        format!(
            "\n<Component name=\"{}\" source=\"{}\"/>",
            name.as_ref(),
            source.as_ref()
        )
    });
    format!("<Elements>{}</Elements>", all.collect::<String>())
}

/// Connections between ends like `element.connector` or `connector`.
pub fn connections<S: AsRef<str>>(all: impl IntoIterator<Item = (S, S)>) -> String {
    let end = |side: &str, name: S| match name.as_ref().split_once('.') {
        Some((element, connector)) => {
            format!(r#"{side}Element="{element}" {side}Connector="{connector}""#)
        }
        None => format!(r#"{side}Connector="{}""#, name.as_ref()),
    };
    let all = all
        .into_iter()
        .map(|(from, to)| format!("\n<Connection {} {}/>", end("start", from), end("end", to)));
    format!("<Connections>{}</Connections>", all.collect::<String>())
}

/// An FMU with the output `y` and the input `u`, both in the one unit that `base` defines.
pub fn fmu(unit: &str, base: &str) -> Vec<u8> {
    let variables = [("y", "output", 1), ("u", "input", 2)].map(|(name, causality, reference)| {
        format!(r#"<Float64 name="{name}" valueReference="{reference}" causality="{causality}" unit="{unit}"/>"#)
    });
    let units = format!(r#"<Unit name="{unit}"><BaseUnit {base}/></Unit>"#);
    zip(&[
        (DESCRIPTION, fmi3(&units, &variables.concat()).as_bytes()),
        ("binaries/a.so", b"code"),
    ])
}

pub fn sorted(mut rows: Vec<String>) -> Vec<String> {
    rows.sort();
    rows
}

/// Each connection as `from to status factor`.
pub fn listing(checked: &Checked) -> Vec<String> {
    let connections = checked.1["connections"].as_array().unwrap().iter();
    let row = |own: &serde_json::Value| {
        format!(
            "{} {} {} {}",
            own["from"], own["to"], own["status"], own["factor"]
        )
    };
    connections.map(|own| row(own).replace('"', "")).collect()
}
