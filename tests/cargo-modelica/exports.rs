//! `check` compares an FMU with the class that it names, if the workspace has that class.

use crate::support::{Sandbox, description, fmu};

#[test]
fn only_the_class_of_exactly_the_model_name_is_compared() {
    let export = fmu(&description(
        r#"<UnitDefinitions><Unit name="mm"><BaseUnit m="1" factor="1e-3"/></Unit></UnitDefinitions>
<ModelVariables><Float64 name="x" valueReference="1" unit="mm"/></ModelVariables>"#,
    ));
    let class = "model Example Real x(unit=\"m\"); end Example;";
    let findings = |file: &str, source: &str| {
        let sandbox = Sandbox::new();
        sandbox.write("a.fmu", &export).write(file, source);
        sandbox.check(".").findings(&["code", "subject"])
    };
    assert_eq!(findings("Example.mo", class), ["source-mismatch x"]);
    assert!(findings("Other.mo", &format!("package Other {class} end Other;")).is_empty());
}

#[test]
fn the_workspace_gives_units_to_the_fmus_and_components_of_its_systems() {
    let export = fmu(&description(
        r#"<ModelVariables><Float64 name="v" valueReference="1" causality="output"/></ModelVariables>"#,
    ));
    let system = r#"<SystemStructureDescription version="2.0" name="S"><System name="root">
<Elements>
  <Component name="a" source="a.fmu"/>
  <Component name="b" type="text/x-modelica; path=Sink" source="Sink.mo"/>
</Elements>
<Connections><Connection startElement="a" startConnector="v" endElement="b" endConnector="u"/></Connections>
</System></SystemStructureDescription>"#;
    let sandbox = Sandbox::new();
    sandbox
        .write("a.fmu", &export)
        .write("SystemStructure.ssd", system)
        .write(
            "Example.mo",
            "model Example Real x(unit=\"m\"), v = der(x); end Example;",
        )
        .write(
            "Sink.mo",
            "model Sink Real u(unit=\"kg\"), t(unit=\"s\") = u; end Sink;",
        );
    assert_eq!(
        sandbox.check(".").findings(&["code", "subject"]),
        [
            "unit-mismatch Sink",
            "connection-mismatch a.v -> b.u",
            "source-mismatch v"
        ]
    );
}
