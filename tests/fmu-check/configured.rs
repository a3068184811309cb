//! The configuration, as a validator reads it.

use crate::support::Folder;

const FMU: &[u8] = br#"<fmiModelDescription fmiVersion="3.0" modelName="M" instantiationToken="1">
<UnitDefinitions><Unit name="V"/></UnitDefinitions>
</fmiModelDescription>"#;

#[test]
fn levels_come_from_the_standalone_file_or_a_manifest() {
    for (name, text) in [
        ("unitcheck.toml", "rules.missing-base-unit = 'deny'"),
        (
            "Cargo.toml",
            "[workspace.metadata.modelica.rules]\nmissing-base-unit = 'deny'",
        ),
    ] {
        let folder = Folder::with(&[(name, text.as_bytes()), ("dist/a.xml", FMU)]);
        assert_eq!(folder.check(&["dist"]).rows("severity"), ["error"]);
    }
}

#[test]
fn a_named_configuration_lists_the_inputs_even_if_git_ignores_them() {
    let folder = Folder::with(&[
        ("units.toml", b"fmus = ['dist']"),
        (".gitignore", b"*.xml"),
        ("dist/a.xml", FMU),
        ("other/b.xml", FMU),
    ]);
    assert_eq!(
        folder.check(&["--config", "units.toml"]).rows("file"),
        ["dist/a.xml"]
    );
}
