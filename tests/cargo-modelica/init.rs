//! `cargo modelica init`.

use crate::support::{Sandbox, faulty_model};

const PARTS: &str = r#"package Parts type Length = Base.Length;
  annotation(version="2.1", uses(Base(version="1"))); end Parts;"#;
const BASE: &str = r#"package Base type Length = Real(unit="m"); end Base;"#;
const PLANT: &str = r#"package Plant
  model Rod Parts.Length l; Real t(unit="s") = l; end Rod;
  annotation(uses(Parts(version="2.0")));
end Plant;"#;

fn init(sandbox: &Sandbox, arguments: &str) -> crate::support::Run {
    let mut command = sandbox.command(&format!("init {arguments}"));
    crate::support::Run::of(command.current_dir(sandbox.path("plant")))
}

#[test]
fn the_next_check_passes_and_a_new_slip_fails() {
    let sandbox = Sandbox::new();
    sandbox.write("plant/Plant.mo", PLANT);
    sandbox
        .write("parts-repo/Parts/package.mo", PARTS)
        .write("base-repo/Base.mo", BASE);
    let run = init(&sandbox, "");
    assert_eq!(run.status, 0, "{}{}", run.stdout, run.stderr);
    let expected = "Plant uses Parts 2.0: found Parts 2.1 in `../parts-repo/Parts`\n\
                    Parts uses Base 1: found Base in `../base-repo/Base.mo`\n\
                    Wrote unitcheck.toml, and unitcheck-baseline.json with 1 known finding.\n";
    assert!(run.stdout.starts_with(expected), "{}", run.stdout);
    assert!(
        sandbox
            .read("plant/unitcheck-baseline.json")
            .contains("unit-mismatch")
    );
    let again = sandbox.check_in("plant", "--deny warnings");
    assert_eq!((again.status, again.files().len()), (0, 0));
    sandbox.write("plant/New.mo", faulty_model("New"));
    assert_eq!(sandbox.check_in("plant", "").status, 1);
}

#[test]
fn a_missing_library_is_named_with_the_way_to_supply_it() {
    let sandbox = Sandbox::new();
    sandbox.write("plant/Plant.mo", PLANT);
    sandbox.write("old/Parts.mo", PARTS.replace("2.1", "1.0"));
    let said = init(&sandbox, "").stdout;
    let missing =
        "Plant uses Parts 2.0: missing; `../old/Parts.mo` is Parts 1.0, which does not serve";
    assert!(
        said.contains(missing) && said.contains("`libraries`"),
        "{said}"
    );
    assert!(
        sandbox
            .read("plant/unitcheck.toml")
            .contains("libraries = []")
    );
    assert_eq!(sandbox.check_in("plant", "--deny warnings").status, 0);
}

#[test]
fn a_submodule_and_a_named_folder_become_libraries() {
    let sandbox = Sandbox::new();
    sandbox
        .write("plant/Plant.mo", PLANT)
        .write("far/away/Base.mo", BASE);
    sandbox
        .write("plant/vendor/parts/.git", "")
        .write("plant/vendor/parts/Parts.mo", PARTS);
    sandbox.write("plant/vendor/parts/Test.mo", faulty_model("Test"));
    assert!(
        init(&sandbox, "--lib ../far/away")
            .stdout
            .contains("1 known finding.")
    );
    let libraries = r#"libraries = ["../far/away", "vendor/parts"]"#;
    assert!(sandbox.read("plant/unitcheck.toml").contains(libraries));
}

#[test]
fn nothing_is_overwritten_or_left_half_done() {
    let table = "[workspace]\n[workspace.metadata.modelica]";
    for (existing, text) in [
        ("plant/unitcheck.toml", "# mine"),
        ("plant/unitcheck-baseline.json", ""),
        ("plant/Cargo.toml", table),
        ("unitcheck.toml", ""),
    ] {
        let sandbox = Sandbox::new();
        sandbox
            .write("plant/M.mo", faulty_model("M"))
            .write(existing, text);
        let files = || sandbox.path("plant").read_dir().unwrap().count();
        let (before, run) = (files(), init(&sandbox, ""));
        assert!(
            run.status == 2 && run.stderr.contains("is there already"),
            "{existing}"
        );
        assert_eq!((files(), &*sandbox.read(existing)), (before, text));
    }
    let sandbox = Sandbox::new();
    sandbox.write("plant/README", "");
    assert!(init(&sandbox, "").stdout.contains("nothing to check"));
    assert_eq!(sandbox.path("plant").read_dir().unwrap().count(), 1);
}

#[test]
fn the_probable_bugs_in_the_baseline_are_listed_and_a_new_one_fails() {
    let wave = r#"model Wave parameter Real f(unit="Hz"); Real y = sin(f*time); end Wave;"#;
    let sandbox = Sandbox::new();
    sandbox.write("plant/Wave.mo", wave);
    let said = init(&sandbox, "").stdout;
    let (_, bugs) = said.split_once("probable bugs").unwrap();
    assert!(
        bugs.contains("Wave.mo:1:") && bugs.contains("[radian-mismatch]"),
        "{said}"
    );
    assert_eq!(sandbox.check_in("plant", "").status, 0);
    sandbox.write("plant/Ripple.mo", wave.replace("Wave", "Ripple"));
    assert_eq!(sandbox.check_in("plant", "").status, 1);
}
