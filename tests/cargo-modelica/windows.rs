//! What users of Windows bring, as far as it can be tried on any system.

use std::fs::File;

use crate::support::{Run, Sandbox, faulty_description, faulty_model, fmu, system};

#[test]
fn wildcards_are_expanded() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a/One.mo", faulty_model("One"))
        .write("b/Two.MO", faulty_model("Two"))
        .write("b/c.fmu", fmu(&faulty_description("m")));
    assert_eq!(sandbox.check("?/*.mo").files(), ["a/One.mo", "b/Two.MO"]);
}

#[test]
fn a_configuration_takes_backslashes_and_says_how_to_quote_them() {
    let sandbox = Sandbox::new();
    for name in ["Kept", "Old"] {
        sandbox.write(&format!("src/new/{name}.mo"), faulty_model(name));
    }
    sandbox.write(
        "unitcheck.toml",
        "sources = ['.\\src\\new\\*.mo']\r\nexclude = ['src\\new\\Old.mo']\r\n",
    );
    assert_eq!(sandbox.check("").files(), ["src/new/Kept.mo"]);
    for path in [r"src\new", r"C:\Users\me", r"C:\models"] {
        sandbox.write("unitcheck.toml", format!("sources = [\"{path}\"]"));
        let findings = sandbox.check("").findings(&["code", "help"]);
        let start = "invalid-configuration in double quotes, a backslash starts an escape";
        assert!(findings[0].starts_with(start), "{path}: {findings:?}");
    }
}

#[test]
fn libraries_are_found_where_openmodelica_installs_them() {
    for (variable, folder) in [
        ("APPDATA", ".openmodelica/libraries"),
        ("OPENMODELICAHOME", "lib/omlibrary"),
    ] {
        let sandbox = Sandbox::new();
        let library = r#"package Parts type Length = Real(unit="m"); end Parts;"#;
        sandbox.write(
            &format!("A B/{folder}/Parts 1.0.0+maint.om/package.mo"),
            library,
        );
        sandbox.write("own/Rod.mo", "model Rod Parts.Length l = time; end Rod;");
        let mut command = sandbox.command("check own --format json");
        let run = Run::of(command.env(variable, sandbox.path("A B")));
        assert_eq!(run.findings(&["code"]), ["unit-mismatch"], "{variable}");
    }
}

#[test]
fn a_baseline_is_the_same_for_either_line_ending_and_any_spelling_of_a_reference() {
    let baseline = |ending: &str, source: &str| {
        let sandbox = Sandbox::new();
        let model = faulty_model("Rod").replace(" = ", "\n  = ");
        let component = format!(r#"<Elements><Component name="p" source="{source}"/></Elements>"#);
        sandbox
            .write("models/Rod.mo", model.replace('\n', ending))
            .write("s/resources/Pump.fmu", fmu(&faulty_description("m")))
            .write(
                "s/SystemStructure.ssd",
                system(&component).replace('\n', ending),
            );
        sandbox.run("check s/SystemStructure.ssd models --write-baseline known.json");
        sandbox.read("known.json")
    };
    let plain = baseline("\n", "resources/Pump.fmu");
    assert!(plain.contains("\"s/resources/Pump.fmu\"") && plain.contains("\"models/Rod.mo\""));
    assert_eq!(baseline("\r\n", r"Resources\PUMP.FMU"), plain);
}

#[test]
fn a_file_that_a_reader_holds_open_is_replaced_whole() {
    let sandbox = Sandbox::new();
    sandbox.write("One.mo", faulty_model("One"));
    sandbox.run("check --write-baseline known.json");
    let (old, held) = (
        sandbox.read("known.json"),
        File::open(sandbox.path("known.json")),
    );
    sandbox.write("Two.mo", faulty_model("Two"));
    assert_eq!(sandbox.run("check --write-baseline known.json").status, 0);
    assert!(sandbox.read("known.json").contains("Two.mo"));
    assert_eq!(std::io::read_to_string(held.unwrap()).unwrap(), old);
}

#[test]
fn input_just_within_the_limits_fits_a_small_main_stack() {
    let sandbox = Sandbox::new();
    let (open, close) = ("sin(".repeat(190), ")".repeat(190));
    let model = faulty_model("Deep").replace("end", &format!("Real z = {open}1{close}; end"));
    let (open, close) = (
        r#"<Elements><System name="s">"#.repeat(126),
        "</System></Elements>".repeat(126),
    );
    let nested = format!("{}{}", "<a>".repeat(250), "</a>".repeat(250));
    let annotated = faulty_description("m").replace(
        "<ModelVariables>",
        &format!("<Annotations>{nested}</Annotations><ModelVariables>"),
    );
    sandbox
        .write("Deep.mo", model)
        .write("deep.fmu", fmu(&annotated))
        .write("deep.ssd", system(&format!("{open}{close}")));
    let run = sandbox.check_capped(".");
    assert_eq!(run.findings(&["code"]), ["unit-mismatch", "undefined-unit"]);
}
