use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use super::fmu;
use crate::Result;

/// A hundred components share each FMU, which has 1,000 variables.
pub fn many_components(folder: &Path, count: usize) -> Result<PathBuf> {
    ring(folder, count, count / 100, 2)
}

pub fn many_connections(folder: &Path, count: usize) -> Result<PathBuf> {
    ring(folder, count / 100, 10, 100)
}

/// Each component feeds the next on every port. The connectors take their units from the FMUs.
fn ring(folder: &Path, components: usize, fmus: usize, ports: usize) -> Result<PathBuf> {
    fs::create_dir_all(folder.join("resources"))?;
    for index in 0..fmus {
        fmu::with_ports(
            &folder.join(format!("resources/part{index}.fmu")),
            ports,
            1000 - 2 * ports,
        )?;
    }
    let path = folder.join("SystemStructure.ssd");
    let mut out = BufWriter::new(File::create(&path)?);
    writeln!(
        out,
        r#"<ssd:SystemStructureDescription version="1.0" name="Ring""#
    )?;
    writeln!(
        out,
        r#"  xmlns:ssd="http://ssp-standard.org/SSP1/SystemStructureDescription""#
    )?;
    writeln!(
        out,
        r#"  xmlns:ssc="http://ssp-standard.org/SSP1/SystemStructureCommon">"#
    )?;
    writeln!(out, "<ssd:System name=\"Ring\">\n<ssd:Elements>")?;
    for index in 0..components {
        writeln!(
            out,
            r#"<ssd:Component name="c{index}" source="resources/part{}.fmu"><ssd:Connectors>"#,
            index % fmus
        )?;
        for port in 0..ports {
            writeln!(
                out,
                r#"<ssd:Connector name="u{port}" kind="input"><ssc:Real/></ssd:Connector>"#
            )?;
            writeln!(
                out,
                r#"<ssd:Connector name="y{port}" kind="output"><ssc:Real/></ssd:Connector>"#
            )?;
        }
        writeln!(out, "</ssd:Connectors></ssd:Component>")?;
    }
    writeln!(out, "</ssd:Elements>\n<ssd:Connections>")?;
    for from in 0..components {
        let to = (from + 1) % components;
        for input in 0..ports {
            let output = if to == 0 && input == ports - 1 {
                input - 1
            } else {
                input
            };
            writeln!(
                out,
                r#"<ssd:Connection startElement="c{from}" startConnector="y{output}" endElement="c{to}" endConnector="u{input}"/>"#
            )?;
        }
    }
    writeln!(
        out,
        "</ssd:Connections>\n</ssd:System>\n</ssd:SystemStructureDescription>"
    )?;
    out.flush()?;
    Ok(path)
}
