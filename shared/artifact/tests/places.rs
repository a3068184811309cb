//! Archives inside archives: reading, following references, and rewriting.

use std::io::{Cursor, Write};

use tempfile::TempDir;
use unitcheck_artifact::{Change, Document, Repairs, limits};
use unitcheck_files::{Files, Place, Refusal};
use zip::CompressionMethod::{self, Deflated, Stored};

fn pack(method: CompressionMethod, entries: &[(&str, &[u8])]) -> Vec<u8> {
    let level = (method == Deflated).then_some(1);
    let options = zip::write::SimpleFileOptions::default()
        .compression_method(method)
        .compression_level(level);
    let packed = entries.iter().try_fold(
        zip::ZipWriter::new(Cursor::new(Vec::new())),
        |mut out, (name, bytes)| {
            out.start_file(name, options)?;
            out.write_all(bytes)?;
            zip::result::ZipResult::Ok(out)
        },
    );
    packed.unwrap().finish().unwrap().into_inner()
}

fn saved(archive: &[u8]) -> (TempDir, Place) {
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join("a.ssp"), archive).unwrap();
    let root = Files::on_disk(folder.path())
        .place(folder.path().join("a.ssp"))
        .enter()
        .unwrap();
    (folder, root)
}

#[test]
fn an_inner_archive_of_any_size_is_read_in_place() {
    let filler = vec![0; 17 << 20];
    let inner = pack(
        Stored,
        &[
            ("first.xml", b"<a/>"),
            ("big", &filler),
            ("last.xml", b"<z/>"),
        ],
    );
    for method in [Stored, Deflated] {
        let (_folder, root) = saved(&pack(method, &[("resources\\b.fmu", &inner)]));
        let fmu = root.join("resources/b.fmu").enter().unwrap();
        assert_eq!(fmu.join("last.xml").read().unwrap(), b"<z/>");
        assert_eq!(fmu.join("first.xml").read().unwrap(), b"<a/>");
        assert_eq!(
            fmu.join("first.xml").entry().unwrap(),
            "resources/b.fmu!first.xml"
        );
    }
}

#[test]
fn archives_nest_only_up_to_the_limit() {
    let nested = (0..limits::ARCHIVE_DEPTH).fold(pack(Stored, &[]), |inner, _| {
        pack(Deflated, &[("in", &inner)])
    });
    let (_folder, root) = saved(&nested);
    let deepest =
        (1..limits::ARCHIVE_DEPTH).fold(root, |place, _| place.join("in").enter().unwrap());
    let refusal = deepest.join("in").enter().unwrap_err().to_string();
    assert!(
        refusal.ends_with("archives are nested deeper than the limit of 8 levels"),
        "{refusal}"
    );
}

#[test]
fn a_reference_stays_inside_its_archive() {
    let (_folder, root) = saved(&pack(
        Stored,
        &[("resources/my pump.fmu", b"x"), ("100%25.ssv", b"x")],
    ));
    let resources = root.join("resources");
    for reference in [
        "my%20pump.fmu",
        "./my pump.fmu#part",
        "..\\resources\\My Pump.FMU",
        "file:my pump.fmu",
    ] {
        assert_eq!(
            resources.resolve(reference).unwrap().entry().unwrap(),
            "resources/my pump.fmu"
        );
    }
    assert!(root.resolve("100%25.ssv").unwrap().is_file());
    for (reference, refusal) in [
        ("../../a.fmu", Refusal::Climbs),
        ("%2e%2e/%2e%2e/a.fmu", Refusal::Climbs),
        ("/models/a.fmu", Refusal::Absolute),
        ("C:\\models\\a.fmu", Refusal::Absolute),
        ("file:///models/a.fmu", Refusal::Absolute),
        ("https://example.invalid/a.fmu", Refusal::Remote),
        ("\\\\example.invalid\\a.fmu", Refusal::Remote),
    ] {
        assert_eq!(
            resources.resolve(reference).unwrap_err(),
            refusal,
            "{reference}"
        );
    }
}

#[test]
fn an_entry_that_climbs_out_is_not_unpacked() {
    let (folder, root) = saved(&pack(Stored, &[("../escaped", b"x")]));
    let refusal = root
        .unpack(&folder.path().join("out"))
        .unwrap_err()
        .to_string();
    assert!(refusal.contains("climbs out"), "{refusal}");
    assert!(!folder.path().join("escaped").exists());
}

#[test]
fn a_document_in_an_inner_archive_is_repaired() {
    let inner = pack(Deflated, &[("d.xml", b"<a x='1'/>"), ("kept", b"inner")]);
    let (folder, root) = saved(&pack(Deflated, &[("b.fmu", &inner), ("kept", b"outer")]));
    let fmu = root.join("b.fmu").enter().unwrap();
    let document = Document::read(&fmu.join("d.xml")).unwrap();
    let tag = document.tree(&mut Vec::new()).unwrap();
    let edits = vec![tag.set("x", "<2>")];
    let change = Change {
        span: tag.span(),
        subject: "x".into(),
        description: "set x".into(),
        edits,
    };
    let mut repairs = Repairs::default();
    repairs.add(&document, [change.clone()]);
    repairs.add(&document, [change]);
    let way = (root.path(), &*folder.path().join("copy.ssp"));
    root.files()
        .copy(way, &repairs.render().unwrap(), false)
        .unwrap();

    let copy = root.files().place("copy.ssp").enter().unwrap();
    let fmu = copy.join("b.fmu").enter().unwrap();
    assert_eq!(fmu.join("d.xml").read().unwrap(), b"<a x='&lt;2&gt;'/>");
    assert_eq!(fmu.join("kept").read().unwrap(), b"inner");
    assert_eq!(copy.join("kept").read().unwrap(), b"outer");
}
