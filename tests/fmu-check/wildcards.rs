//! Patterns that reach the program unexpanded, as from the shells of Windows.

use crate::support::{Folder, fmi3};

fn two_descriptions() -> Folder {
    let text = fmi3(r#"<Unit name="m"><BaseUnit m="-1"/></Unit>"#, "");
    Folder::with(&[("a.xml", text.as_bytes()), ("B.XML", text.as_bytes())])
}

#[test]
fn a_pattern_names_all_that_it_matches() {
    let folder = two_descriptions();
    assert_eq!(folder.check(&["*.xml"]).rows("file"), ["B.XML", "a.xml"]);
    let unmatched = folder.check(&["*.fmu"]);
    unmatched.assert_says(2, "cannot read `*.fmu`");
}

#[test]
fn fix_takes_a_pattern_with_one_match() {
    let folder = two_descriptions();
    let both = folder.output(&["*.xml", "--fix", "out"]);
    assert_eq!(both.status.code(), Some(2));
    assert!(!folder.join("out").exists());
    assert_eq!(folder.check(&["a*", "--fix", "out"]).change_count(), 1);
    assert_eq!(folder.check(&["out"]).0, 0);
}
