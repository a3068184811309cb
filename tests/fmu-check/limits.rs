//! Each limit refuses at once. The command runs with little memory and processor time.
#![cfg(target_os = "linux")]

use crate::support::*;

fn check_capped(name: &str, bytes: &[u8]) -> Checked {
    let folder = Folder::with(&[(name, bytes)]);
    check_path_capped(&folder, name)
}

/// An archive whose last entry claims to inflate to `size` bytes.
fn claiming(mut archive: Vec<u8>, size: u32) -> Vec<u8> {
    for (signature, offset) in [(b"PK\x03\x04", 22), (b"PK\x01\x02", 24)] {
        let header = archive
            .windows(4)
            .rposition(|bytes| bytes == signature)
            .unwrap();
        archive[header + offset..][..4].copy_from_slice(&size.to_le_bytes());
    }
    archive
}

#[test]
fn an_entry_is_not_inflated_past_the_limit_or_its_own_size() {
    let spaces = zip(&[(DESCRIPTION, &vec![b' '; 2_000_000])]);
    check_capped("a.fmu", &claiming(spaces.clone(), 3_000_000_000))
        .assert_says(2, "limit of 400 MB");
    check_capped("a.fmu", &claiming(spaces, 1000)).assert_says(2, "inflates past the 1000 bytes");
}

#[test]
fn a_large_file_is_refused_unread() {
    let folder = Folder::with(&[]);
    std::fs::File::create(folder.join("a.xml"))
        .unwrap()
        .set_len(500_000_000)
        .unwrap();
    check_path_capped(&folder, "a.xml").assert_says(2, "limit of 400 MB");
}

#[test]
fn a_binary_beside_the_description_is_not_inflated() {
    let archive = zip(&[
        (DESCRIPTION, fmi3("", "").as_bytes()),
        ("binaries/a.so", b"cut off"),
    ]);
    let checked = check_capped("a.fmu", &claiming(archive, 1_000_000_000));
    assert_eq!((checked.0, checked.rows("message")), (0, vec![]));
}

#[test]
fn deep_xml_is_refused() {
    let deep = "<a>".repeat(1_000_000);
    check_capped("a.xml", fmi3(&deep, "").as_bytes()).assert_says(2, "limit of 256 levels");
    check_capped("a.xml", fmi3("", &deep).as_bytes()).assert_says(2, "limit of 256 levels");
}

/// A long list is read from its middle too.
#[test]
fn a_long_list_is_read_once_whatever_stands_in_its_middle() {
    let variables = r#"<Float64 name="x" unit="m"/>"#.repeat(20_000);
    let wrong = r#"<Float64 name="x" start="1,5" v:note=""/>"#;
    for (middle, uses) in [
        (variables.clone(), 60_000),
        (format!("<!--{variables}-->"), 40_000),
        (
            format!("<Int8><Annotations>{variables}</Annotations></Int8>"),
            40_000,
        ),
    ] {
        let text = fmi3("", &format!("{variables}{middle}{variables}{wrong}"));
        let checked = check_capped("a.xml", text.as_bytes());
        checked.assert_says(1, &format!("`m` is used {uses} times"));
        assert_eq!(
            checked.rows("code"),
            ["undefined-unit", "syntax-error", "namespace"]
        );
    }
}

#[test]
fn many_of_anything_take_linear_time() {
    let many = |item: fn(usize) -> String| (0..20_000).map(item).collect::<String>();
    let attributes = format!("<Float64 name='x'{}/>", many(|n| format!(" a{n}='1'")));
    let chain = many(|n| {
        format!(
            "<Float64 name='x{n}' valueReference='{}' derivative='{n}'/>",
            n + 1
        )
    });
    let chain = format!("<Float64 name='x' valueReference='0'/>{chain}");
    let units =
        many(|n| format!("<Unit name='#{n}'><BaseUnit m='1'/><DisplayUnit name='#'/></Unit>"));
    let uses = many(|n| format!("<Float64 name='x{n}' unit='#{n}' displayUnit='#'/>"));
    for text in [fmi3("", &attributes), fmi3("", &chain), fmi3(&units, &uses)] {
        assert_eq!(
            check_capped("a.xml", text.as_bytes()).rows("message"),
            [""; 0]
        );
    }
}
