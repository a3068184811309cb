//! Source that is endless, cyclic or huge gets a finding, and the rest is still checked.

use crate::support::{Sandbox, faulty_model};

/// The codes that `text` gives, after making sure that a file beside it is checked too.
fn codes(text: &str) -> Vec<String> {
    let sandbox = Sandbox::new();
    sandbox
        .write("Odd.mo", text)
        .write("Plain.mo", faulty_model("Plain"));
    let mut findings = sandbox.check_capped(".").findings(&["file", "code"]);
    assert_eq!(findings.pop().unwrap(), "Plain.mo unit-mismatch");
    findings.dedup();
    findings
        .iter()
        .map(|finding| finding.replace("Odd.mo ", ""))
        .collect()
}

fn package(classes: impl Iterator<Item = String>) -> String {
    format!(
        "package Odd\n{}\nend Odd;\n",
        classes.collect::<Vec<_>>().join("\n")
    )
}

#[test]
fn deep_nesting_is_refused() {
    let nested = |open: &str, close: &str| (open.repeat(100_000), close.repeat(100_000));
    let bodies = [
        ("Real x = ", nested("(", ")"), "1", ";"),
        ("Real x = ", nested("{", "}"), "1", ";"),
        ("Real x = ", nested("sin(", ")"), "1", ";"),
        ("Real x = ", nested("if true then 1 else (", ")"), "1", ";"),
        ("Real x", nested("(a", ")"), "", ";"),
        ("", nested("model M ", " end M;"), "", ""),
        ("equation ", nested("if true then ", " end if;"), "", ""),
    ];
    for (before, (open, close), middle, after) in bodies {
        let text = format!("model Odd {before}{open}{middle}{close}{after} end Odd;");
        assert_eq!(codes(&text), ["limit-exceeded"], "{}", &text[..40]);
    }
}

#[test]
fn a_long_flat_expression_is_no_nesting() {
    let terms = " + x".repeat(100_000);
    let text = format!("model Odd Real x(unit=\"m\"), y = x{terms} + time; end Odd;");
    assert_eq!(codes(&text), ["unit-mismatch"]);
}

#[test]
fn cycles_are_findings() {
    for (body, code) in [
        (
            "model A extends B; end A; model B extends A; end B;",
            "unresolved-name",
        ),
        ("model A extends A; end A;", "unresolved-name"),
        (
            "type A = B; type B = A; model C A a; end C;",
            "unresolved-name",
        ),
        ("model A B b; end A; model B A a; end B;", "unsupported"),
        (
            "record A A a; end A; model B A x, y; equation x = y; end B;",
            "unsupported",
        ),
        (
            "package A import Odd.B.X; X x; end A; package B import Odd.A.X; end B;",
            "unresolved-name",
        ),
    ] {
        let found = codes(&format!("package Odd {body} end Odd;"));
        assert!(found.iter().any(|found| found == code), "{body}: {found:?}");
    }
}

#[test]
fn endless_instances_are_refused() {
    let text = "model Odd parameter Integer n = 1; Odd left(n=2*n) if n > 0; Odd right(n=2*n + 1) if n > 0; end Odd;";
    assert!(codes(text).contains(&"limit-exceeded".to_owned()));
}

#[test]
fn an_endless_evaluation_is_given_up() {
    let text = "model Odd
  function forever output Integer n = 0; algorithm while true loop n := n + 1; end while; end forever;
  function deeper input Integer n; output Integer m = deeper(n + 1); algorithm end deeper;
  function longer output String s = \"m\"; algorithm for i in 1:200 loop s := s + s; end for; end longer;
  constant Integer many[:] = fill(1, 1000000000);
  Real x(unit=\"m\"), a = x^forever(), b = x^deeper(0), c = x^many[2], d(unit=longer());
end Odd;";
    assert_eq!(codes(text), ["unsupported"]);
}

#[test]
fn exponents_that_overflow_are_refused() {
    for binding in ["x^20000", "((x^100)^100)^100", "x^1e300"] {
        let text = format!("model Odd Real x(unit=\"m\"), y = {binding}; end Odd;");
        assert_eq!(codes(&text), ["limit-exceeded"], "{binding}");
    }
}

#[test]
fn a_doubling_hierarchy_is_solved_once_for_each_level() {
    let level = |at: usize| {
        format!(
            "model L{at} L{} a(u=u), b(u=a.y); Real u, y = b.y; end L{at};",
            at - 1
        )
    };
    let ends = [
        "model L0 Real u, y = u; end L0;".to_owned(),
        "model Top L40 tree(u=time); Real y(unit=\"m\") = tree.y; end Top;".to_owned(),
    ];
    assert_eq!(
        codes(&package((1..=40).map(level).chain(ends))),
        ["unit-mismatch"]
    );
}

#[test]
fn diamonds_are_inherited_once() {
    let diamond = |at: usize| {
        let below = at - 1;
        format!(
            "model L{at} extends J{below}; end L{at}; model R{at} extends J{below}; end R{at}; model J{at} extends L{at}; extends R{at}; end J{at};"
        )
    };
    let ends = [
        "model J0 Real x(unit=\"m\"); end J0;".to_owned(),
        "model Top extends J60; equation x = time; end Top;".to_owned(),
    ];
    assert_eq!(
        codes(&package((1..=60).map(diamond).chain(ends))),
        ["unit-mismatch"]
    );
}

#[cfg(unix)]
#[test]
fn a_link_back_into_a_package_is_reported_and_not_followed() {
    let sandbox = Sandbox::new();
    sandbox
        .write("Lib/package.mo", "package Lib end Lib;")
        .write("Lib/A.mo", format!("within Lib; {}", faulty_model("A")));
    std::os::unix::fs::symlink(sandbox.path("Lib"), sandbox.path("Lib/Again")).unwrap();
    let findings = sandbox.check_capped("Lib").findings(&["file", "code"]);
    assert_eq!(
        findings,
        ["Lib/A.mo unit-mismatch", "Lib/Again limit-exceeded"]
    );
}
