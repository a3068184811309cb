//! What the server publishes, and when.

use serde_json::{Value, json};

use super::client::Client;
use crate::support::{Sandbox, faulty_description, faulty_model, system};

const TYPES: &str = r#"within Lib; package Types type Length = Real(unit="m"); end Types;"#;
const ROD: &str = r#"within Lib; model Rod Types.Length l; Real x(unit="m") = l; end Rod;"#;
const MISMATCH: &[&str] = &["unit-mismatch"];

fn library() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("Lib/package.mo", "package Lib end Lib;");
    sandbox
        .write("Lib/Types.mo", TYPES)
        .write("Lib/Rod.mo", ROD);
    sandbox
}

#[test]
fn unsaved_text_is_checked_and_so_are_its_open_users() {
    let sandbox = library();
    let mut client = Client::start(&sandbox);
    client.open("Lib/Rod.mo", ROD);
    client.open("Lib/Types.mo", TYPES);
    client.expect("Lib/Rod.mo", &[]);
    client.replace("Lib/Types.mo", "\"m\"", "\"s\"");
    let found = client.expect("Lib/Rod.mo", MISMATCH);
    let related = found[0]["relatedInformation"].as_array().unwrap();
    assert!(
        related
            .iter()
            .any(|own| own["location"]["uri"] == client.uri("Lib/Rod.mo"))
    );
    client.close("Lib/Types.mo");
    client.expect("Lib/Types.mo", &[]);
    client.expect("Lib/Rod.mo", &[]);
    assert_eq!(sandbox.read("Lib/Types.mo"), TYPES);
}

#[test]
fn a_line_that_does_not_parse_leaves_the_rest_checked() {
    let sandbox = Sandbox::new();
    let mut client = Client::start(&sandbox);
    client.open("New.mo", "");
    client.expect("New.mo", &[]);
    client.replace("New.mo", "", &faulty_model("New"));
    client.replace("New.mo", "end New", "equation\n  x = 2*(;\nend New");
    client.expect("New.mo", &["unit-mismatch", "syntax-error"]);
}

#[test]
fn positions_hold_in_both_encodings_with_crlf_and_spaces() {
    const NAME: &str = "my models/Prüf stand.mo";
    for (encoding, start) in [("utf-16", ""), ("utf-8", ""), ("utf-16", "\u{feff}")] {
        for ending in ["\r\n", " "] {
            let lines = [
                r#"model M "°C 𝜋""#,
                r#"/* 𝜋µ */ Real x(unit="m"), t(unit="s");"#,
                "equation /* 😀 */ x = x;",
                "end M;",
            ];
            let (sandbox, text) = (Sandbox::new(), start.to_owned() + &lines.join(ending));
            sandbox.write(NAME, &text);
            let mut client = Client::with(&sandbox, "", Some("my models"), encoding);
            client.open(NAME, &text);
            client.replace(NAME, "x;", "t;");
            let found = client.expect(NAME, MISMATCH);
            assert_eq!(found[0]["range"], client.range(NAME, "x = t"));
            let definition = client.ask_at("definition", NAME, "= ^t");
            assert_eq!(
                definition["range"]["start"],
                client.range(NAME, "t(unit")["start"]
            );
        }
    }
}

#[test]
fn the_configuration_and_the_baseline_hold_and_are_watched() {
    let (sandbox, text) = (Sandbox::new(), faulty_model("M"));
    sandbox
        .write("M.mo", &text)
        .run("check --write-baseline known.json");
    let mut client = Client::start(&sandbox);
    client.open("M.mo", &text);
    assert_eq!(client.expect("M.mo", MISMATCH)[0]["severity"], 1);
    sandbox.write(
        "unitcheck.toml",
        "baseline = 'known.json'\nrules.unit-mismatch = 'warn'",
    );
    client.expect("M.mo", &[]);
    client.replace("M.mo", "end M", "Real z(unit=\"kg\") = x; end M");
    assert_eq!(client.expect("M.mo", MISMATCH)[0]["severity"], 2);
    sandbox.write("unitcheck.toml", "exclde = ['M.mo']");
    let fault = client.expect("M.mo", &["invalid-configuration"]);
    assert_eq!(
        fault[0]["relatedInformation"][0]["location"]["uri"],
        client.uri("unitcheck.toml")
    );
    sandbox.write("unitcheck.toml", "exclude = ['M.mo']");
    client.expect("M.mo", &[]);
}

#[test]
fn a_library_that_changes_on_disk_is_read_again() {
    let (sandbox, text) = (
        library(),
        r#"model M Lib.Types.Length l; Real x(unit="m") = l; end M;"#,
    );
    sandbox.write("work/M.mo", text);
    let mut client = Client::with(&sandbox, "--lib Lib", Some("work"), "utf-16");
    client.open("work/M.mo", text);
    client.expect("work/M.mo", &[]);
    sandbox.write("Lib/Types.mo", TYPES.replace("\"m\"", "\"kg\""));
    client.expect("work/M.mo", MISMATCH);
    // A library is used, not checked.
    client.open("Lib/Rod.mo", ROD);
    client.expect("Lib/Rod.mo", &[]);
    assert!(
        client
            .ask_at("hover", "Lib/Rod.mo", "= ^l")
            .to_string()
            .contains("`kg`")
    );
}

#[test]
fn a_file_needs_no_workspace_folder_and_no_name() {
    let sandbox = library();
    let mut client = Client::with(&sandbox, "", None, "utf-16");
    client.open("Lib/Rod.mo", ROD);
    client.expect("Lib/Rod.mo", &[]);
    sandbox.write("Lib/Types.mo", TYPES.replace("\"m\"", "\"kg\""));
    client.expect("Lib/Rod.mo", MISMATCH);
    client.open("untitled:Untitled-1", &faulty_model("M"));
    client.close("Lib/Rod.mo");
    client.expect("untitled:Untitled-1", MISMATCH);
    let folder = json!({"uri": client.uri(""), "name": "all"});
    let event = json!({"event": {"added": [folder], "removed": []}});
    client.tell("workspace/didChangeWorkspaceFolders", event);
    client.replace("untitled:Untitled-1", "\"s\"", "\"m\"");
    client.expect("untitled:Untitled-1", &[]);
}

#[cfg(unix)]
#[test]
fn a_workspace_may_lie_behind_a_link() {
    let sandbox = library();
    std::os::unix::fs::symlink(sandbox.path("Lib"), sandbox.path("link")).unwrap();
    for (folder, file) in [
        ("link", "link/Rod.mo"),
        ("link", "Lib/Rod.mo"),
        ("Lib", "link/Rod.mo"),
    ] {
        let mut client = Client::with(&sandbox, "", Some(folder), "utf-16");
        client.open(file, &ROD.replace("\"m\"", "\"s\""));
        client.expect(file, MISMATCH);
        let definition = client.ask_at("definition", file, "Types.^Length");
        assert_eq!(definition["uri"], client.uri(&format!("{folder}/Types.mo")));
    }
}

#[test]
fn descriptions_and_systems_are_checked_too() {
    let sandbox = Sandbox::new();
    let connector = |name, kind, unit| {
        format!(r#"<Connector name="{name}" kind="{kind}"><Real unit="{unit}"/></Connector>"#)
    };
    let ssd = system(&format!(
        r#"<Connectors>{}{}</Connectors>
        <Connections><Connection startConnector="a" endConnector="b"/></Connections>"#,
        connector("a", "input", "m"),
        connector("b", "output", "m"),
    ));
    sandbox
        .write("s.ssd", &ssd)
        .write("m/modelDescription.xml", "");
    let mut client = Client::start(&sandbox);
    client.open("s.ssd", &ssd);
    client.expect("s.ssd", &[]);
    client.replace("s.ssd", "unit=\"m\"", "unit=\"K\"");
    client.expect("s.ssd", &["connection-mismatch"]);
    client.open("m/modelDescription.xml", &faulty_description("m"));
    client.expect("m/modelDescription.xml", &["undefined-unit"]);
    client.open("pom.xml", "<project>");
    client.expect("pom.xml", &[]);
}

#[test]
fn bad_messages_leave_the_server_running() {
    let sandbox = library();
    let mut client = Client::start(&sandbox);
    client.tell("textDocument/didOpen", json!({"textDocument": 1}));
    assert_eq!(client.ask("textDocument/hover", json!([]))["code"], -32602);
    assert_eq!(client.ask("textDocument/rename", json!({}))["code"], -32601);
    client.open("Lib/Rod.mo", ROD);
    let position = json!({"line": 99, "character": u32::MAX});
    let far = json!({"textDocument": {"uri": client.uri("Lib/Rod.mo")}, "position": position});
    assert_eq!(client.ask("textDocument/hover", far), Value::Null);
    client.expect("Lib/Rod.mo", &[]);
    assert_eq!(client.ask("shutdown", Value::Null), Value::Null);
    assert_eq!(client.exit_status(), Some(0));
    assert_eq!(Client::start(&sandbox).exit_status(), Some(1));
}
