//! Rules about numbers, names and descriptions, in any kind of file.

describe! {
    /// A value is unlikely for its unit, quantity or bounds.
    ///
    /// Such a value was often written in another unit than the declared one: 20 K for 20 degC, 90 rad
    /// for a right angle, 2 Pa for 2 bar. The dimensions agree, so nothing else notices. A cold
    /// temperature is excused by a `max` or `nominal` that is as cold, or by `displayUnit="K"`, on it
    /// or on another temperature of its class.
    ///
    /// Example:
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="K"><BaseUnit K="1"/></Unit>
    /// </UnitDefinitions>
    /// <ModelVariables>
    ///   <Float64 name="T" valueReference="1" causality="input" unit="K" start="-20"/>
    /// </ModelVariables>
    /// ```
    ///
    /// Fix: convert the value to the declared unit.
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="K"><BaseUnit K="1"/></Unit>
    /// </UnitDefinitions>
    /// <ModelVariables>
    ///   <Float64 name="T" valueReference="1" causality="input" unit="K" start="253.15"/>
    /// </ModelVariables>
    /// ```
    ImplausibleValue = "implausible-value", Warning;

    /// A unit or quantity in a name or description contradicts the variable's unit, use or connection.
    ///
    /// Whoever sets or connects the variable goes by its name and description. If those say degrees
    /// and the model takes radians, the numbers are wrong.
    ///
    /// Example:
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="m/s"><BaseUnit m="1" s="-1"/></Unit>
    /// </UnitDefinitions>
    /// <ModelVariables>
    ///   <Float64 name="speed_kmh" valueReference="1" causality="output" unit="m/s"/>
    /// </ModelVariables>
    /// ```
    ///
    /// Fix: correct the name or description, or the unit, or convert the value.
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="m/s"><BaseUnit m="1" s="-1"/></Unit>
    /// </UnitDefinitions>
    /// <ModelVariables>
    ///   <Float64 name="speed" valueReference="1" causality="output" unit="m/s"/>
    /// </ModelVariables>
    /// ```
    HintMismatch = "hint-mismatch", Warning;
}
