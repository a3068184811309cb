//! `--fix` before the input, where a glob makes its first match the output.

use crate::support::*;

fn fmu(name: &str, token: &str) -> Vec<u8> {
    let text = fmi3("", "").replace(
        r#""M" instantiationToken="1""#,
        &format!(r#""{name}" instantiationToken="{token}""#),
    );
    zip(&[(DESCRIPTION, text.as_bytes())])
}

#[test]
fn another_model_is_replaced_only_in_the_documented_order() {
    let (a, b) = (fmu("A", "1"), fmu("B", "1"));
    let folder = Folder::with(&[("a.fmu", &a), ("b.fmu", &b)]);
    let refused = folder.check(&["--fix", "a.fmu", "b.fmu"]);
    refused.assert_says(2, "`a.fmu` holds another model, `A`");
    assert_eq!(
        refused.rows("help"),
        ["name the input first: `b.fmu --fix OUT`"]
    );
    assert_eq!(folder.bytes("a.fmu"), a);
    assert_eq!(folder.check(&["b.fmu", "--fix", "a.fmu"]).0, 0);
    assert_eq!(folder.bytes("a.fmu"), b);
    assert!(!folder.join("a.fmu.bak").exists());
}

#[test]
fn the_same_model_or_an_unreadable_file_is_kept_and_so_is_each_backup() {
    let new = fmu("A", "2");
    for old in [fmu("A", "1"), b"no archive".to_vec()] {
        let folder = Folder::with(&[("old.fmu", &old), ("new.fmu", &new)]);
        let run = || folder.check(&["--fix", "old.fmu", "new.fmu"]).1["fix"]["backup"].take();
        assert_eq!([run(), run()], ["old.fmu.bak", "old.fmu.bak2"]);
        assert_eq!(
            [folder.bytes("old.fmu.bak"), folder.bytes("old.fmu")],
            [old, new.clone()]
        );
    }
}
