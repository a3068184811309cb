use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::{UNITS, unit};
use crate::Result;

/// About 270 bytes of XML for each variable, as Modelica tools export them.
pub fn many_variables(folder: &Path, count: usize) -> Result<PathBuf> {
    write(&folder.join("variables.fmu"), 0, |out| {
        variables(out, count)
    })
}

pub fn large_binary(folder: &Path, megabytes: usize) -> Result<PathBuf> {
    write(
        &folder.join("binary.fmu"),
        megabytes as u64 * 1_000_000,
        |out| variables(out, 1000),
    )
}

/// An archive at `path` that holds only the model description.
pub fn packed(description: &Path, path: &Path) -> Result<PathBuf> {
    let mut archive = ZipWriter::new(File::create(path)?);
    archive.start_file("modelDescription.xml", SimpleFileOptions::default())?;
    io::copy(&mut File::open(description)?, &mut archive)?;
    archive.finish()?;
    Ok(path.to_owned())
}

/// Inputs `u0`... and outputs `y0`..., then `locals` other variables. It has no fault.
pub(super) fn with_ports(path: &Path, ports: usize, locals: usize) -> Result<PathBuf> {
    write(path, 0, |out| {
        for port in 0..ports {
            let (unit, reference) = (unit(port), 2 * port);
            writeln!(
                out,
                r#"<ScalarVariable name="u{port}" valueReference="{reference}" causality="input"><Real unit="{unit}" start="1"/></ScalarVariable>"#
            )?;
            writeln!(
                out,
                r#"<ScalarVariable name="y{port}" valueReference="{}" causality="output"><Real unit="{unit}"/></ScalarVariable>"#,
                reference + 1
            )?;
        }
        (0..locals).try_for_each(|index| variable(out, 2 * ports + index, unit(index), ""))
    })
}

/// The second of every six is the derivative of the first. The last has the wrong unit for that.
fn variables(out: &mut dyn Write, count: usize) -> io::Result<()> {
    for index in 0..count - 1 {
        let derivative = if index % UNITS.len() == 1 {
            format!(r#" derivative="{index}""#)
        } else {
            String::new()
        };
        variable(out, index, unit(index), &derivative)?;
    }
    variable(out, count - 1, "K", r#" derivative="1""#)
}

fn variable(out: &mut dyn Write, index: usize, unit: &str, extra: &str) -> io::Result<()> {
    let (zone, part) = (index / 600, index / 6 % 100);
    // Plausible in each of the units.
    let start = 400.0 + (index * 7919 % 100_003) as f64 / 1000.0;
    writeln!(
        out,
        "    <ScalarVariable\n      name=\"plant.zone[{zone}].pipe[{part}].medium.x{}\"",
        index % 6
    )?;
    writeln!(
        out,
        "      valueReference=\"{index}\"\n      description=\"State of the medium in segment {part} of zone {zone}\""
    )?;
    writeln!(
        out,
        "      initial=\"approx\">\n      <Real unit=\"{unit}\" min=\"0\" nominal=\"1\" start=\"{start:.3}\"{extra}/>\n    </ScalarVariable>"
    )
}

fn write(
    path: &Path,
    binary_bytes: u64,
    variables: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<PathBuf> {
    let mut archive = ZipWriter::new(File::create(path)?);
    if binary_bytes > 0 {
        archive.start_file(
            "binaries/linux64/Model.so",
            SimpleFileOptions::default().compression_level(Some(1)),
        )?;
        io::copy(&mut io::repeat(0).take(binary_bytes), &mut archive)?;
    }
    archive.start_file("modelDescription.xml", SimpleFileOptions::default())?;
    let mut out = BufWriter::with_capacity(1 << 16, &mut archive);
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<fmiModelDescription fmiVersion="2.0" modelName="Model" guid="{{0}}" variableNamingConvention="structured">"#
    )?;
    writeln!(
        out,
        "<CoSimulation modelIdentifier=\"Model\"/>\n<UnitDefinitions>"
    )?;
    for (name, bases) in UNITS {
        writeln!(out, r#"<Unit name="{name}"><BaseUnit {bases}/></Unit>"#)?;
    }
    writeln!(out, "</UnitDefinitions>\n<ModelVariables>")?;
    variables(&mut out)?;
    writeln!(
        out,
        "</ModelVariables>\n<ModelStructure/>\n</fmiModelDescription>"
    )?;
    out.into_inner().map_err(io::IntoInnerError::into_error)?;
    archive.finish()?;
    Ok(path.to_owned())
}
