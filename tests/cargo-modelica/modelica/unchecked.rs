//! What a dependency lacks, or a limit cuts short, is said; and the same way on any threads.

use crate::support::{Run, Sandbox};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|at| line(at) + "\n").collect()
}

#[test]
fn a_type_that_a_dependency_lacks_is_mentioned() {
    for missing in ["Absent.Temperature", "Absent"] {
        for declarations in [
            format!("type Warmth = {missing}; constant Warmth usual = 1;"),
            format!("constant {missing} usual = 1;"),
        ] {
            let sandbox = Sandbox::new();
            sandbox.write(
                "lib/Stuff.mo",
                format!("package Stuff {declarations} end Stuff;"),
            );
            sandbox.write(
                "Tank.mo",
                "model Tank Real h(unit=\"J/kg\") = Stuff.usual; end Tank;",
            );
            let run = sandbox.check("Tank.mo --lib lib");
            assert_eq!(
                run.findings(&["code"]),
                ["unresolved-name"],
                "{declarations}"
            );
            assert_eq!(run.json()["summary"]["verdict"], "incomplete");
        }
    }
}

#[test]
fn a_line_of_bases_past_the_limit_is_reported_from_inside_a_library() {
    let chain = lines(2_100, |at| {
        format!("model M{at} extends M{}; end M{at};", at + 1)
    });
    let sandbox = Sandbox::new();
    sandbox.write(
        "lib/Deep.mo",
        format!("package Deep\n{chain}model M2100 end M2100; end Deep;"),
    );
    // Whichever end is looked at first, the line is cut at one place.
    for users in [
        "model A extends Deep.M0; end A;",
        "model A extends Deep.M1500; end A; model B extends Deep.M0; end B;",
    ] {
        let run = sandbox.write("Users.mo", users).check("Users.mo --lib lib");
        assert_eq!(run.findings(&["code", "line"]), ["limit-exceeded 101"]);
    }
}

#[test]
fn a_report_past_a_limit_is_the_same_on_any_threads() {
    let nest = lines(270, |at| {
        format!("model M{at} M{} inside; end M{at};", at + 1)
    });
    let calls = lines(230, |at| {
        format!(
            "function f{at} input Real u; output Real y; algorithm y := f{}(u); end f{at};",
            at + 1
        )
    });
    let users = lines(230, |at| {
        format!("model U{at} Real x(unit=\"m\"), t(unit=\"s\") = f{at}(x); end U{at};")
    });
    let last = "model M270 end M270; function f230 input Real u; output Real y = u; end f230;";
    let sandbox = Sandbox::new();
    sandbox.write(
        "Nest.mo",
        format!("package Nest\n{nest}{calls}{users}{last} end Nest;"),
    );
    let [one, several] = ["1", "4"].map(|threads| {
        Run::of(
            sandbox
                .command("check Nest.mo --format json")
                .env("RAYON_NUM_THREADS", threads),
        )
    });
    let limits = one
        .findings(&["code"])
        .into_iter()
        .filter(|code| code == "limit-exceeded");
    assert_eq!(limits.count(), 14);
    assert_eq!(one.stdout, several.stdout);
}

#[test]
fn radians_that_come_through_a_product_are_not_written() {
    let sandbox = Sandbox::new();
    let text = "model Vane\n  Real beta(unit=\"rad\"), w(unit=\"rad/s\"), r(unit=\"m\"), c(unit=\"m/s\");\n  \
        Real cotIn = 1/tan(beta) + w*r/c, slope = w*r/c;\n  Real rate = der(beta);\nend Vane;\n";
    sandbox.write("Vane.mo", text).run("infer Vane.mo --write");
    let written = sandbox.read("Vane.mo");
    assert_eq!(written.matches("unit=\"rad\"").count(), 1, "{written}");
    assert!(written.contains("rate(unit=\"rad/s\")"), "{written}");
}
