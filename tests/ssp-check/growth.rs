//! Large systems and the limits. The command runs with little memory and processor time.
#![cfg(target_os = "linux")]

use crate::support::*;
use crate::systems::*;

fn check_capped(files: &Files) -> Checked {
    check_path_capped(&Folder::with(&borrowed(files)), SSD)
}

/// Levels that each use the next twice, in series, down to `leaf`. The root joins `m` to `s`.
fn hierarchy(depth: usize, leaf: &str) -> Files {
    let open = connectors(&[("u", "input", ""), ("y", "output", "")]);
    let level = |own: &str, next: usize| {
        let source = format!("{next}.ssd");
        let wires = connections([("u", "a.u"), ("a.y", "b.u"), ("b.y", "y")]);
        ssd(&format!(
            "{own}{}{wires}",
            components([("a", &*source), ("b", &*source)])
        ))
        .into_bytes()
    };
    let mut files: Files = (1..depth)
        .map(|at| (format!("{at}.ssd"), level(&open, at + 1)))
        .collect();
    files.push((
        SSD.into(),
        level(&connectors(&[("u", "input", "m"), ("y", "output", "s")]), 1),
    ));
    files.push((
        format!("{depth}.ssd"),
        ssd(&format!("{open}{leaf}")).into_bytes(),
    ));
    files
}

#[test]
fn many_components_share_the_fmus_that_are_read_once() {
    let name = |index: usize| format!("c{index}");
    let all = components((0..2000).map(|index| (name(index), format!("{}.fmu", index % 100))));
    let wires = connections((1..2000).map(|index| (name(index - 1) + ".y", name(index) + ".u")));
    let mut files: Files = (0..100)
        .map(|index| (format!("{index}.fmu"), fmu("m", r#"m="1""#)))
        .collect();
    files.push((SSD.into(), ssd(&(all + &wires)).into_bytes()));
    let counts = &check_capped(&files).1["summary"]["checked"];
    assert_eq!(
        (&counts["fmus"], &counts["connections"]),
        (&100.into(), &1999.into())
    );
}

#[test]
fn a_unit_is_followed_through_a_million_instances() {
    let checked = check_capped(&hierarchy(20, &connections([("u", "y")])));
    assert_eq!(checked.rows("code"), ["ambiguous-unit"]);
    checked.assert_says(1, "both `m` and `s`");
}

#[test]
fn a_system_that_contains_itself_is_a_finding() {
    let uses = |source| ssd(&components([("a", source)])).into_bytes();
    for cycle in [SSD, "./other.ssd", "#"] {
        let files = vec![(SSD.into(), uses(cycle)), ("other.ssd".into(), uses(SSD))];
        check_capped(&files).assert_says(1, "contains itself");
    }
}

#[test]
fn deep_systems_are_refused() {
    let uses = |next: usize| ssd(&components([("a", &*format!("{next}.ssd"))])).into_bytes();
    let mut files: Files = (1..300)
        .map(|at| (format!("{at}.ssd"), uses(at + 1)))
        .collect();
    files.push((SSD.into(), uses(1)));
    check_capped(&files).assert_says(2, "limit of 256 levels");

    let inline = ssd(&"<Elements><System>".repeat(100_000)).into_bytes();
    check_capped(&vec![(SSD.into(), inline)]).assert_says(2, "limit of 256 levels");
}

#[test]
fn packages_within_packages_are_refused() {
    let system = ssd(&components([("a", "a.ssp")]));
    let package = (0..12).fold(Vec::new(), |inner, _| {
        zip(&[(SSD, system.as_bytes()), ("a.ssp", &inner)])
    });
    check_path_capped(&Folder::with(&[("a.ssp", &package)]), "a.ssp")
        .assert_says(2, "limit of 8 levels");
}

#[test]
fn a_package_that_multiplies_is_refused() {
    let system = ssd("");
    let names: Vec<_> = (0..10).map(|index| format!("{index}.ssp")).collect();
    let package = (0..6).fold(zip(&[(SSD, system.as_bytes())]), |inner, _| {
        let copies = names.iter().map(|name| (&name[..], &inner[..]));
        zip(&copies.chain([(SSD, system.as_bytes())]).collect::<Vec<_>>())
    });
    check_path_capped(&Folder::with(&[("a.ssp", &package)]), "a.ssp")
        .assert_says(2, "limit of 1000 packages");
}

#[test]
fn modelica_source_that_inflates_without_end_is_refused() {
    let system = ssd(&components([("a", "A/package.mo")]));
    let one = zip(&[("part.mo", &vec![b' '; 5_000_000])]);
    let mut one = zip::ZipArchive::new(std::io::Cursor::new(one)).unwrap();
    let start = zip(&[
        (SSD, system.as_bytes()),
        ("A/package.mo", b"package A end A;"),
    ]);
    let mut package = zip::ZipWriter::new_append(std::io::Cursor::new(start)).unwrap();
    for index in 0..200 {
        let name = format!("A/B{index}.mo");
        package
            .raw_copy_file_rename(one.by_index(0).unwrap(), name)
            .unwrap();
    }
    let package = package.finish().unwrap().into_inner();
    check_path_capped(&Folder::with(&[("a.ssp", &package)]), "a.ssp")
        .assert_says(2, "limit of 100 MB");
}
