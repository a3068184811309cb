//! Rules about the variables of FMUs.

describe! {
    /// A derivative's unit is not that of its state over that of time.
    ///
    /// A solver integrates the number as it is, so one of the two units misleads whoever connects to
    /// it.
    ///
    /// Example:
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="m"><BaseUnit m="1"/></Unit>
    ///   <Unit name="m/s2"><BaseUnit m="1" s="-2"/></Unit>
    /// </UnitDefinitions>
    /// <ModelVariables>
    ///   <Float64 name="x" valueReference="1" unit="m"/>
    ///   <Float64 name="der(x)" valueReference="2" derivative="1" unit="m/s2"/>
    /// </ModelVariables>
    /// ```
    ///
    /// Fix: correct one of the units, or the `derivative` attribute.
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="m"><BaseUnit m="1"/></Unit>
    ///   <Unit name="m/s"><BaseUnit m="1" s="-1"/></Unit>
    /// </UnitDefinitions>
    /// <ModelVariables>
    ///   <Float64 name="x" valueReference="1" unit="m"/>
    ///   <Float64 name="der(x)" valueReference="2" derivative="1" unit="m/s"/>
    /// </ModelVariables>
    /// ```
    DerivativeUnitMismatch = "derivative-unit-mismatch", Error;

    /// A `quantity` contradicts the unit, or the quantity at the other end.
    ///
    /// One of the two attributes is wrong, or a connection joins different things that share a unit,
    /// such as torque and energy.
    ///
    /// Example:
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="m"><BaseUnit m="1"/></Unit>
    /// </UnitDefinitions>
    /// <ModelVariables>
    ///   <Float64 name="x" valueReference="1" quantity="Mass" unit="m"/>
    /// </ModelVariables>
    /// ```
    ///
    /// Fix: correct the quantity, the unit or the connection.
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="m"><BaseUnit m="1"/></Unit>
    /// </UnitDefinitions>
    /// <ModelVariables>
    ///   <Float64 name="x" valueReference="1" quantity="Length" unit="m"/>
    /// </ModelVariables>
    /// ```
    QuantityMismatch = "quantity-mismatch", Warning;

    /// An FMU's variable differs in unit from the Modelica class that it came from.
    ///
    /// The FMU is older than its source, or the export changed the unit. `cargo modelica check`
    /// compares the two when the workspace holds the class that the FMU names; `fmu-check` does with
    /// `--source`.
    ///
    /// Example:
    ///
    /// ```modelica
    /// model Example
    ///   output Real x(unit="m");
    /// end Example;
    /// ```
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="mm"><BaseUnit m="1" factor="0.001"/></Unit>
    /// </UnitDefinitions>
    /// <ModelVariables>
    ///   <Float64 name="x" valueReference="1" causality="output" unit="mm"/>
    /// </ModelVariables>
    /// ```
    ///
    /// Fix: export the FMU again.
    ///
    /// ```modelica
    /// model Example
    ///   output Real x(unit="m");
    /// end Example;
    /// ```
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="m"><BaseUnit m="1"/></Unit>
    /// </UnitDefinitions>
    /// <ModelVariables>
    ///   <Float64 name="x" valueReference="1" causality="output" unit="m"/>
    /// </ModelVariables>
    /// ```
    SourceMismatch = "source-mismatch", Error;

    /// The values of an FMU's binary contradict the declared units.
    ///
    /// Only `fmu-check --probe` finds this, by running the binary. For example, the model description
    /// gives a start value of 2 bar and the binary holds 200000, or a state changes 1000 times faster
    /// than its derivative says. A crash or a hang of the binary is a finding too.
    ///
    /// Fix: make the binary work in the declared units, or declare those that it works in.
    RuntimeMismatch = "runtime-mismatch", Error;
}
