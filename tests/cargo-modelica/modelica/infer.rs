//! `cargo modelica infer`, beyond the units that the cases check.

use serde_json::json;

use crate::support::{Run, Sandbox};

const CART: &str = "package Cart
  block Double
    input Real u;
    output Real y = 2*u;
  end Double;
  function square
    input Real x;
    input Real t(unit=\"s\");
    output Real y = x*x/t;
  algorithm
  end square;
  model Motion
    Real x(unit=\"m\"), t(unit=\"s\"), T(unit=\"K\");
    Real v \"Speed\";
    Real a(start=0), path[2];
    Real rate = 1/t, warmer = T + 1;
    Double ofLength(u=x), ofTime(u=t);
    Real p, q, r;
  equation
    v = der(x);
    a = der(v);
    path = {x, x};
    p = q*r;
  end Motion;
end Cart;
";

fn cart() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("Cart.mo", CART);
    sandbox
}

fn with_units() -> String {
    CART.replace("Real v ", "Real v(unit=\"m/s\") ")
        .replace("a(start=0)", "a(unit=\"m/s2\", start=0)")
        .replace("path[2]", "path[2](each unit=\"m\")")
}

#[test]
fn json_gives_exponents_and_origin() {
    let json = cart()
        .run("infer Cart.mo --class Motion --format json")
        .json();
    let row = |name: &str| {
        let rows = json["variables"].as_array().unwrap();
        let row = rows.iter().find(|row| row["name"] == name).unwrap();
        json!([row["class"], row["unit"], row["exponents"], row["origin"]])
    };
    assert_eq!(
        row("x"),
        json!(["Cart.Motion", "m", {"m": "1"}, "declared"])
    );
    assert_eq!(
        row("a"),
        json!(["Cart.Motion", "m/s2", {"m": "1", "s": "-2"}, "propagated"])
    );
    assert_eq!(row("p"), json!(["Cart.Motion", null, null, "free"]));
}

#[test]
fn the_variables_that_it_names_settle_the_rest() {
    let sandbox = cart();
    let json = sandbox
        .run("infer Cart.mo --class Motion --format json")
        .json();
    let needed = json["inferences"][0]["needed"].as_array().unwrap();
    assert_eq!(needed.len(), 2);
    let units: Vec<_> = needed
        .iter()
        .map(|name| format!("{}(unit=\"kg\")", name.as_str().unwrap()))
        .collect();
    let text = format!(
        "model Settled\n  extends Cart.Motion({});\nend Settled;\n",
        units.join(", ")
    );
    let settled = sandbox.write("Settled.mo", text).check("Settled.mo").json();
    assert_eq!(settled["summary"]["verdict"], "complete");
}

#[test]
fn a_function_shows_its_signature() {
    let printed = cart().run("infer Cart.mo --class square").stdout;
    assert!(printed.contains("(x: 'a, t: s) -> (y: 'a2/s)"), "{printed}");
}

#[test]
fn why_follows_the_equations_from_the_declaration() {
    let printed = cart().run("infer Cart.mo --class Motion --why a").stdout;
    let steps = [
        "`x` is declared in `m`",
        "`v` gets `m/s` here",
        "`a` gets `m/s2` here",
    ];
    let places = steps.map(|step| printed.find(step).expect(&printed));
    assert!(places.is_sorted(), "{printed}");
}

#[test]
fn an_unknown_class_or_variable_is_refused() {
    for arguments in ["--class Absent", "--why absent"] {
        let run = cart().run(&format!("infer Cart.mo {arguments}"));
        assert_eq!(run.status, 2);
        assert!(
            run.stdout.to_lowercase().contains("`absent`"),
            "{}",
            run.stdout
        );
    }
}

#[test]
fn write_adds_what_is_certain_and_says_why_not_the_rest() {
    let sandbox = cart();
    let run = sandbox.run("infer Cart.mo --write");
    assert_eq!(sandbox.read("Cart.mo"), with_units());
    for doubt in [
        "Hz or rad/s",
        "differs between instances",
        "or a difference",
    ] {
        assert!(run.stdout.contains(doubt), "{}", run.stdout);
    }
    sandbox.run("infer Cart.mo --write");
    assert_eq!(sandbox.read("Cart.mo"), with_units());
    assert_eq!(sandbox.check("Cart.mo").status, 0);
}

#[test]
fn write_leaves_out_stray_radians_and_what_a_parameter_selects() {
    let text = "model Wheel
  parameter Boolean angular = true;
  Real w(unit=\"rad/s\"), r(unit=\"m\"), rim = w*r, y;
equation
  if angular then y = w; else y = r; end if;
end Wheel;
";
    let sandbox = Sandbox::new();
    let run = sandbox
        .write("Wheel.mo", text)
        .run("infer Wheel.mo --write");
    assert_eq!(sandbox.read("Wheel.mo"), text);
    for doubt in ["the radians in", "other parameter values"] {
        assert!(run.stdout.contains(doubt), "{}", run.stdout);
    }
}

#[test]
fn diff_shows_the_edits_and_makes_none() {
    let sandbox = cart();
    let Run {
        stdout: patch,
        stderr,
        ..
    } = sandbox.run("infer Cart.mo --diff");
    assert!(stderr.contains("incomplete: 0 errors"), "{stderr}");
    assert!(patch.starts_with("--- Cart.mo\n+++ Cart.mo\n"), "{patch}");
    assert!(
        patch.contains("\n+    Real v(unit=\"m/s\") \"Speed\";\n"),
        "{patch}"
    );
    assert_eq!(sandbox.read("Cart.mo"), CART);
}

#[test]
fn write_keeps_the_encoding_and_the_line_endings() {
    let latin1 = |text: &str| -> Vec<u8> {
        let text = text.replace("Speed", "Größe").replace('\n', "\r\n");
        text.chars().map(|letter| letter as u8).collect()
    };
    let sandbox = Sandbox::new();
    sandbox
        .write("Cart.mo", latin1(CART))
        .run("infer Cart.mo --write");
    assert_eq!(
        std::fs::read(sandbox.path("Cart.mo")).unwrap(),
        latin1(&with_units())
    );
}

#[test]
fn write_leaves_a_class_with_an_error_alone() {
    let faulty = CART.replace("p = q*r", "x = t");
    let sandbox = Sandbox::new();
    let run = sandbox
        .write("Cart.mo", &faulty)
        .run("infer Cart.mo --write");
    assert_eq!((run.status, sandbox.read("Cart.mo")), (1, faulty));
}
