//! Hovers, definitions, hints and actions.

use serde_json::{Value, json};

use super::client::Client;
use crate::support::Sandbox;

const PARTS: &str = r#"package Parts
  type Temperature = Real(unit="K", displayUnit="degC");
  model Wall
    parameter Temperature outside = 273.15;
    Real flux(unit="W");
  end Wall;
  function twice input Real u; output Real y = 2*u; end twice;
end Parts;
"#;

const ROOM: &str = r#"model Room
  import Parts.twice;
  parameter Parts.Temperature start = 293.15;
  parameter Real area(unit="m2") = 4, height(unit="m") = 2.5;
  Parts.Wall wall(outside = start);
  Real density, loose, lengths[2] = {height, 2*height};
equation
  density = twice(wall.flux)/area + 1;
  for i in 1:2 loop
    lengths[i] = i*area*height/area;
  end for;
end Room;
"#;

fn room() -> (Sandbox, Client) {
    let sandbox = Sandbox::new();
    sandbox.write("Parts.mo", PARTS).write("Room.mo", ROOM);
    let mut client = Client::start(&sandbox);
    client.open("Room.mo", ROOM);
    (sandbox, client)
}

#[test]
fn a_hover_gives_the_unit_its_origin_and_the_value() {
    let (_sandbox, mut client) = room();
    for (marked, covered, parts) in [
        (
            "^start =",
            None,
            &["**`K`**, declared", "`293.15 K = 20 degC`"][..],
        ),
        ("(^outside", Some("outside"), &["**`K`**", "20 degC"]),
        (
            "Parts.^Temperature",
            Some("Parts.Temperature"),
            &["**`K`**, declared"],
        ),
        (
            "wall.^flux",
            Some("wall.flux"),
            &["**`W`**, declared", "[Parts.mo:5]"],
        ),
        ("^density =", None, &["**`W/m2`**, inferred", "[Room.mo:8]"]),
        ("^twice(", Some("twice(wall.flux)"), &["**`W`**"]),
        (")^/area", Some("twice(wall.flux)/area"), &["**`W/m2`**"]),
        ("i^*area", Some("i*area*height/area"), &["**`m`**"]),
        ("*^height", None, &["`2.5 m`"]),
        (
            "^loose",
            Some("loose"),
            &["nothing in this class gives it a unit"],
        ),
    ] {
        let hover = client.ask_at("hover", "Room.mo", marked);
        let text = hover["contents"]["value"].as_str().unwrap_or_default();
        assert!(
            parts.iter().all(|part| text.contains(part)),
            "{marked}: {text}"
        );
        if let Some(covered) = covered {
            assert_eq!(hover["range"], client.range("Room.mo", covered), "{marked}");
        }
    }
    for marked in ["^equation", "Parts.^Wall", "^wall("] {
        assert_eq!(
            client.ask_at("hover", "Room.mo", marked),
            Value::Null,
            "{marked}"
        );
    }
}

#[test]
fn each_part_of_a_name_leads_to_its_declaration() {
    let (_sandbox, mut client) = room();
    for (marked, file, line, character) in [
        ("^wall.flux", "Room.mo", 4, 13),
        ("wall.^flux", "Parts.mo", 4, 9),
        ("^Parts.Wall", "Parts.mo", 0, 8),
        ("Parts.^Wall", "Parts.mo", 2, 8),
        ("(^outside", "Parts.mo", 3, 26),
        ("^twice(", "Parts.mo", 6, 11),
        ("Parts.^twice", "Parts.mo", 6, 11),
    ] {
        let found = client.ask_at("definition", "Room.mo", marked);
        assert_eq!(found["uri"], client.uri(file), "{marked}");
        assert_eq!(
            found["range"]["start"],
            json!({"line": line, "character": character})
        );
    }
}

#[test]
fn inferred_units_are_hinted_and_can_be_declared() {
    let (_sandbox, mut client) = room();
    let hints = |client: &mut Client| {
        let range = client.range("Room.mo", client.text("Room.mo"));
        let params = json!({"textDocument": {"uri": client.uri("Room.mo")}, "range": range});
        client
            .ask("textDocument/inlayHint", params)
            .as_array()
            .unwrap()
            .clone()
    };
    let before = hints(&mut client);
    assert_eq!(
        Vec::from_iter(before.iter().map(|hint| &hint["label"])),
        [": W/m2", ": m"]
    );
    assert_eq!(
        before[0]["position"],
        client.range("Room.mo", "Real density")["end"]
    );
    client.act("Room.mo", "^lengths[2]", "Declare the inferred unit `m`");
    assert!(
        client
            .text("Room.mo")
            .contains("lengths[2](each unit=\"m\") =")
    );
    assert_eq!(hints(&mut client).len(), 1);
    client.expect("Room.mo", &[]);
}

#[test]
fn a_fix_is_an_action() {
    let (_sandbox, mut client) = room();
    client.replace("Room.mo", "\"m2\"", "\"m^2\"");
    assert_eq!(
        client.ask_at("codeAction", "Room.mo", "^equation"),
        json!([])
    );
    client.act("Room.mo", "area(unit=\"^m", "Write");
    assert_eq!(client.text("Room.mo"), ROOM);
    client.expect("Room.mo", &[]);
}

#[test]
fn a_finding_can_be_allowed_where_it_stands() {
    for (old, new, marked) in [
        ("equation", "equation\n  area = height;", "^area = height;"),
        (
            "equation",
            "equation\n  when area > height then end when;",
            "^area > height",
        ),
        (
            "Real density",
            "Real wrong(unit=\"s\") = area \"text\", density",
            "= ^area \"",
        ),
        ("outside = start", "outside = area", "outside = ^area"),
        (
            "  Real density",
            "  extends Parts.Wall(outside = area);\n  Real density",
            "= ^area)",
        ),
    ] {
        let (_sandbox, mut client) = room();
        client.replace("Room.mo", old, new);
        client.expect("Room.mo", &["unit-mismatch"]);
        client.act("Room.mo", marked, "Allow `unit-mismatch`");
        client.expect("Room.mo", &[]);
    }
}

#[test]
fn a_short_class_may_have_a_file_of_its_own() {
    let (sandbox, mut client) = room();
    sandbox.write("Lib/package.mo", "package Lib end Lib;");
    for (name, text) in [
        ("Lib/Same.mo", "within Lib; type Same = Parts.Temperature;"),
        (
            "Lib/Warm.mo",
            "within Lib; type Warm = Parts.Temperature(min=0);",
        ),
    ] {
        client.open(name, text);
        let hover = client.ask_at("hover", name, "Parts.^Temperature");
        assert_eq!(hover["range"], client.range(name, "Parts.Temperature"));
        let definition = client.ask_at("definition", name, "Parts.^Temperature");
        assert_eq!(definition["range"]["start"]["line"], 1);
    }
}
