//! Start values, names and descriptions against their units.

use crate::support::*;

const UNITS: &str = r#"<Unit name="K"><BaseUnit K="1"/></Unit>
    <Unit name="W"><BaseUnit kg="1" m="2" s="-3"/><DisplayUnit name="MW" factor="1e-6"/></Unit>"#;

#[test]
fn a_start_value_gets_the_number_that_was_probably_meant() {
    let variables = r#"<Float64 name="room.T" valueReference="1" unit="K" start="20"/>
        <Float64 name="P" valueReference="2" unit="W" displayUnit="MW" nominal="1e8" start="50"/>
        <Float64 name="cryostat.shield" valueReference="3" unit="K" start="40"/>
        <Float64 name="cryostat.bath" valueReference="4" unit="K" max="10"/>
        <Float64 name="gap" valueReference="5" unit="K" relativeQuantity="true" start="20"/>"#;
    let checked = check_one("a.xml", fmi3(UNITS, variables));
    assert_eq!(
        checked.rows("subject help"),
        ["room.T for 20 degC write 293.15", "P for 50 MW write 5e7"]
    );
    let fix = &checked.1["diagnostics"][0]["suggestion"];
    assert!(
        fix["replacement"]
            .as_str()
            .unwrap()
            .contains(r#"start="293.15""#)
    );
    assert_eq!(fix["applicability"], "unsafe");
}

#[test]
fn a_name_or_description_is_held_against_the_unit() {
    let variables = r#"<Float64 name="P_kW" valueReference="1" unit="W"/>
        <Float64 name="T" valueReference="2" unit="K" description="Inlet [&#176;C]"/>
        <Float64 name="shown" valueReference="3" unit="W" displayUnit="MW" description="Demand [MW]"/>"#;
    assert_eq!(
        check_one("a.xml", fmi3(UNITS, variables)).rows("message"),
        [
            "`P_kW` has the unit `W`, but its name says `kW`",
            "`T` has the unit `K`, but its description says `°C`"
        ]
    );
}
