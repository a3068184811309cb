//! One session on files in memory, in archives and on disk.

use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use unitcheck_driver::{Environment, Files, Request, Session, Subject};
use unitcheck_report::Report;

const TYPES: &str = r#"within Lib; package Types type Length = Real(unit="m"); end Types;"#;
const ROD: &str = r#"within Lib; model Rod Types.Length l; Real t(unit="s") = l; end Rod;"#;

fn session(files: &Files) -> Session {
    let environment = Environment {
        files: files.clone(),
        ..Environment::default()
    };
    Session::new(Request::default(), environment)
}

fn check(session: &Session) -> Report {
    session.report(session.project())
}

fn found(report: &Report) -> Vec<String> {
    let findings = report.diagnostics.iter();
    let line = |d: &unitcheck_report::Diagnostic| {
        format!(
            "{} {}",
            d.rule.code(),
            d.span.source().name().replace('\\', "/")
        )
    };
    findings.map(line).collect()
}

fn pack(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    let mut out = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        out.start_file(name, stored).unwrap();
        out.write_all(bytes).unwrap();
    }
    out.finish().unwrap().into_inner()
}

#[test]
fn a_project_needs_no_disk() {
    let files = Files::default();
    files.insert("models/Lib/package.mo", "package Lib end Lib;");
    files.insert("models/Lib/Types.mo", TYPES);
    files.insert("models/Lib/Rod.mo", ROD);
    files.insert("old/Broken.mo", "model");
    files.insert("unitcheck.toml", "exclude = ['old']");
    assert_eq!(
        found(&check(&session(&files))),
        ["unit-mismatch models/Lib/Rod.mo"]
    );
}

#[test]
fn a_second_check_sees_buffers_and_saves_and_keeps_the_other_files() {
    let folder = tempfile::tempdir().unwrap();
    let save = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    std::fs::create_dir(folder.path().join("Lib")).unwrap();
    save("Lib/package.mo", "package Lib end Lib;");
    save("Lib/Types.mo", TYPES);
    save("Lib/Rod.mo", ROD);
    let session = session(&Files::on_disk(folder.path()));
    let first = check(&session);
    assert_eq!(found(&first), ["unit-mismatch Lib/Rod.mo"]);

    let in_seconds = TYPES.replace("\"m\"", "\"s\"");
    session.files().insert("Lib/Types.mo", &*in_seconds);
    assert!(check(&session).diagnostics.is_empty());
    session.files().remove("Lib/Types.mo");
    let again = check(&session);
    let [before, after] = [&first, &again].map(|report| report.diagnostics[0].span.source());
    assert!(
        Arc::ptr_eq(before, after),
        "an unchanged file is parsed once"
    );

    save("Lib/Types.mo", &in_seconds);
    assert!(check(&session).diagnostics.is_empty());
    let unsaved = r#"within Lib; model New Types.Length l; Real m(unit="kg") = l; end New;"#;
    session.files().insert("Lib/New.mo", unsaved);
    assert_eq!(found(&check(&session)), ["unit-mismatch Lib/New.mo"]);
}

#[test]
fn a_class_in_an_archive_uses_the_other_files_of_its_package() {
    for source in [
        "resources/Lib/Rod.mo",
        "resources/Lib",
        "resources/Lib/package.mo",
        "resources",
    ] {
        let system = format!(
            r#"<SystemStructureDescription version="2.0" name="S"><System name="S"><Elements>
            <Component name="rod" type="text/x-modelica; path=Lib.Rod" source="{source}"/>
            </Elements></System></SystemStructureDescription>"#
        );
        let files = Files::default();
        let package = pack(&[
            ("SystemStructure.ssd", system.as_bytes()),
            ("resources/Lib/package.mo", b"package Lib end Lib;"),
            ("resources/Lib/Types.mo", TYPES.as_bytes()),
            ("resources/Lib/Rod.mo", ROD.as_bytes()),
        ]);
        files.insert("s.ssp", package);
        let expected = ["unit-mismatch s.ssp!resources/Lib/Rod.mo"];
        assert_eq!(found(&check(&session(&files))), expected, "{source}");
    }
}

struct Counted(Cursor<Vec<u8>>, Arc<AtomicUsize>);

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.fetch_add(count, Relaxed);
        Ok(count)
    }
}

impl Seek for Counted {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}

#[test]
fn only_the_needed_entries_of_an_archive_are_read() {
    let description = br#"<fmiModelDescription fmiVersion="3.0" modelName="M"><ModelVariables>
        <Float64 name="x" valueReference="1" unit="m"/></ModelVariables></fmiModelDescription>"#;
    let fmu = pack(&[
        ("binaries/big", &vec![0; 8 << 20]),
        ("modelDescription.xml", description),
    ]);
    let (files, read, length) = (Files::default(), Arc::default(), fmu.len() as u64);
    files.insert_reader(
        "m.fmu",
        Counted(Cursor::new(fmu), Arc::clone(&read)),
        length,
    );
    let expected = ["undefined-unit m.fmu!modelDescription.xml"];
    assert_eq!(found(&check(&session(&files))), expected);
    assert!(read.load(Relaxed) < 100_000, "{read:?} bytes");
}

#[test]
fn a_file_for_another_tool_names_that_tool() {
    let files = Files::default();
    files.insert("source/Rod.mo", ROD);
    files.insert(
        "fmus/m.fmu",
        pack(&[("modelDescription.xml", b"<fmiModelDescription/>")]),
    );
    files.insert("fmus/modelDescription.xml", "<fmiModelDescription/>");
    files.insert("systems/s.ssp", pack(&[("SystemStructure.ssd", b"<a/>")]));
    files.insert("systems/s.ssd", "<SystemStructureDescription/>");
    let inputs = [
        (
            Subject::Modelica,
            &["source", "source/Rod.mo"][..],
            "`cargo modelica check`",
        ),
        (
            Subject::Fmus,
            &["fmus", "fmus/m.fmu", "fmus/modelDescription.xml"],
            "`fmu-check`",
        ),
        (
            Subject::Systems,
            &["systems", "systems/s.ssp", "systems/s.ssd"],
            "`ssp-check`",
        ),
    ];
    for (own, paths, tool) in inputs {
        for (subject, ..) in inputs.into_iter().filter(|(other, ..)| *other != own) {
            for path in paths {
                let mut session = session(&files);
                session.request.subject = subject;
                session.request.paths = vec![path.into()];
                let report = check(&session);
                let help = report.diagnostics[0].help.as_deref().unwrap_or_default();
                assert!(help.ends_with(tool), "{subject:?} on {path}: {report:?}");
            }
        }
    }
}
