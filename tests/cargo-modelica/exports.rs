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
