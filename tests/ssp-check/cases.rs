//! Each folder of `cases` is a system whose files mark what must be found, line by line:
//! `<!--~ SEVERITY CODE -->` a finding, and `<!--~ STATUS [FACTOR OFFSET] -->` a connection.
//! `converts` stands for any status. There may be no other findings.

use serde_json::Value;

use crate::support::*;
use crate::systems::*;

type Save<'a> = &'a dyn Fn(&str) -> Vec<u8>;

/// The file, the line and the words of each marker.
fn markers(files: &Files) -> Vec<(&str, usize, Vec<&str>)> {
    let mut markers = Vec::new();
    for (name, bytes) in files {
        for (line, number) in std::str::from_utf8(bytes).unwrap().lines().zip(1..) {
            for marker in line
                .split("<!--~ ")
                .skip(1)
                .chain(line.split("//~ ").skip(1))
            {
                let words = marker.split(" -->").next().unwrap().split_whitespace();
                markers.push((&name[..], number, words.collect()));
            }
        }
    }
    markers
}

fn is_as_marked(connection: &Value, words: &[&str]) -> bool {
    let is_near = |(key, word): (&str, &&str)| {
        let expected: f64 = word.parse().unwrap();
        connection[key]
            .as_f64()
            .is_some_and(|own| (own - expected).abs() <= 1e-9 * expected.abs())
    };
    (words[0] == "converts" || connection["status"] == words[0])
        && ["factor", "offset"]
            .into_iter()
            .zip(&words[1..])
            .all(is_near)
}

#[test]
fn each_case_gives_exactly_what_it_marks() {
    for case in case_names() {
        let files = files_of(&case);
        let checked = Folder::with(&borrowed(&files)).check(&["."]);
        let connections = checked.1["connections"].as_array().unwrap();
        let mut findings = Vec::new();
        for (file, line, words) in markers(&files) {
            if let "error" | "warning" = words[0] {
                findings.push(format!("{file} {line} {}", words.join(" ")));
                continue;
            }
            let is_here =
                |own: &&Value| own["line"] == line && own["file"].as_str().unwrap().ends_with(file);
            let here: Vec<_> = connections.iter().filter(is_here).collect();
            assert!(
                here.iter().any(|own| is_as_marked(own, &words)),
                "{case}/{file}:{line}: {here:#?}"
            );
        }
        let found = checked.rows("file line severity code");
        let found = found
            .iter()
            .map(|row| row.trim_start_matches("./").to_owned());
        assert_eq!(sorted(found.collect()), sorted(findings), "{case}");
        assert_eq!(checked.0, 1);
    }
}

#[test]
fn files_as_people_save_them_give_the_same_findings() {
    let undeclared = |text: &str| text.replace(r#" encoding="UTF-8""#, "");
    let variants: [Save; 5] = [
        &|text| format!("\u{feff}{text}").into_bytes(),
        &|text| utf16(&undeclared(text)),
        &|text| latin1(&format!("{}<!-- für -->", undeclared(text))),
        &|text| text.replace('\n', "\r\n").into_bytes(),
        &|text| {
            text.replace('\n', "\r")
                .replace(r#"factor="1000""#, r#"factor=" +1E03 ""#)
                .into_bytes()
        },
    ];
    for case in ["transformations", "parameters", "dictionaries", "osp"] {
        let check = |files: &Files| {
            let checked = Folder::with(&borrowed(files)).check(&["."]);
            (
                checked.rows("file line column code subject"),
                listing(&checked),
            )
        };
        let clean = files_of(case);
        for save in variants {
            let saved = clean
                .iter()
                .map(|(name, bytes)| (name.clone(), save(std::str::from_utf8(bytes).unwrap())));
            assert_eq!(check(&saved.collect()), check(&clean), "{case}");
        }
    }
}

#[test]
fn an_ambiguity_shows_both_origins() {
    let rows = Folder::with(&borrowed(&files_of("deduction")))
        .check(&["."])
        .rows("subject labels");
    let torn = rows.iter().find(|row| row.starts_with("torn")).unwrap();
    assert!(
        torn.contains("`a` is in `m`") && torn.contains("`t` is in `s`"),
        "{torn}"
    );
}

#[test]
fn people_get_each_conversion_and_the_count_of_what_was_not_judged() {
    let shown = Folder::with(&borrowed(&files_of("basics"))).human(&["."]);
    let words: Vec<_> = shown.split_whitespace().collect();
    assert!(
        words
            .join(" ")
            .contains("converted source.backwards [m] -> sink.backwards [mm] x * 1000"),
        "{shown}"
    );
    assert!(shown.contains("could not check 1 connection"), "{shown}");
}

#[test]
fn the_order_of_inputs_does_not_matter_and_a_part_is_listed_once() {
    let folder = Folder::with(&borrowed(&files_of("files")));
    let part = "resources/parts/axle.ssd";
    assert_eq!(folder.check(&[SSD, part]).1, folder.check(&[part, SSD]).1);
    assert_eq!(
        listing(&folder.check(&[part, SSD])),
        listing(&folder.check(&[SSD]))
    );
}
