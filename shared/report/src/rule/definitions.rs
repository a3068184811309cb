//! Rules about unit definitions, in FMUs and in systems.

describe! {
    /// A unit is used, but the file does not define it.
    ///
    /// An importer knows a unit only by its definition, so it can neither check nor convert. One
    /// finding covers all uses of the name.
    ///
    /// Example:
    ///
    /// ```xml fmi
    /// <ModelVariables>
    ///   <Float64 name="x" valueReference="1" unit="m"/>
    /// </ModelVariables>
    /// ```
    ///
    /// Fix: define the unit. `--fix` does so where the name has one meaning.
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="m"><BaseUnit m="1"/></Unit>
    /// </UnitDefinitions>
    /// <ModelVariables>
    ///   <Float64 name="x" valueReference="1" unit="m"/>
    /// </ModelVariables>
    /// ```
    UndefinedUnit = "undefined-unit", Error;

    /// A display unit is used, but not defined for the variable's unit.
    ///
    /// A tool cannot show the value in a unit whose factor it does not know.
    ///
    /// Example:
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="m"><BaseUnit m="1"/></Unit>
    /// </UnitDefinitions>
    /// <ModelVariables>
    ///   <Float64 name="x" valueReference="1" unit="m" displayUnit="mm"/>
    /// </ModelVariables>
    /// ```
    ///
    /// Fix: add a `DisplayUnit` to the unit.
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="m">
    ///     <BaseUnit m="1"/>
    ///     <DisplayUnit name="mm" factor="1000"/>
    ///   </Unit>
    /// </UnitDefinitions>
    /// <ModelVariables>
    ///   <Float64 name="x" valueReference="1" unit="m" displayUnit="mm"/>
    /// </ModelVariables>
    /// ```
    UndefinedDisplayUnit = "undefined-display-unit", Error;

    /// A unit is defined twice.
    ///
    /// Importers differ in which definition they take. If both say the same, the finding is a
    /// warning.
    ///
    /// Example:
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="bar"><BaseUnit kg="1" m="-1" s="-2" factor="1e5"/></Unit>
    ///   <Unit name="bar"><BaseUnit kg="1" m="-1" s="-2" factor="1e3"/></Unit>
    /// </UnitDefinitions>
    /// ```
    ///
    /// Fix: keep one definition.
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="bar"><BaseUnit kg="1" m="-1" s="-2" factor="1e5"/></Unit>
    /// </UnitDefinitions>
    /// ```
    DuplicateUnit = "duplicate-unit", Error;

    /// A unit's exponents, factor or offset contradict its name.
    ///
    /// People read the name and tools read the `BaseUnit`, where base = `factor` * value + `offset`.
    /// If the two disagree, every conversion is wrong. A name with several readings is wrong only if
    /// every reading is.
    ///
    /// Example:
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="km/h"><BaseUnit m="1" s="-1" factor="3.6"/></Unit>
    /// </UnitDefinitions>
    /// ```
    ///
    /// Fix: correct the `BaseUnit`, or the name if that is what is wrong.
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="km/h"><BaseUnit m="1" s="-1" factor="0.2777777777777778"/></Unit>
    /// </UnitDefinitions>
    /// ```
    UnitDefinitionMismatch = "unit-definition-mismatch", Error;

    /// A display unit's factor or offset contradicts the two names.
    ///
    /// Values are shown, and entered, wrongly. Here display = `factor` * value + `offset`, which runs
    /// the other way than a `BaseUnit`, and exporters confuse the two.
    ///
    /// Example:
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="m">
    ///     <BaseUnit m="1"/>
    ///     <DisplayUnit name="mm" factor="0.001"/>
    ///   </Unit>
    /// </UnitDefinitions>
    /// ```
    ///
    /// Fix: write the factor and offset that the finding gives.
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="m">
    ///     <BaseUnit m="1"/>
    ///     <DisplayUnit name="mm" factor="1000"/>
    ///   </Unit>
    /// </UnitDefinitions>
    /// ```
    DisplayUnitMismatch = "display-unit-mismatch", Error;

    /// A factor or offset is rounded.
    ///
    /// It is off by more than 1e-6 and at most 1e-2, relatively. Results drift, and two files that
    /// round differently no longer agree. The rule holds for conversions in Modelica and in systems
    /// too.
    ///
    /// Example:
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="psi"><BaseUnit kg="1" m="-1" s="-2" factor="6900"/></Unit>
    /// </UnitDefinitions>
    /// ```
    ///
    /// Fix: write more digits.
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="psi"><BaseUnit kg="1" m="-1" s="-2" factor="6894.757293168"/></Unit>
    /// </UnitDefinitions>
    /// ```
    ImpreciseFactor = "imprecise-factor", Warning;

    /// A factor is zero or not finite, or an inverse display unit has an offset.
    ///
    /// No value can be converted back through such a definition.
    ///
    /// Example:
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="bar"><BaseUnit kg="1" m="-1" s="-2" factor="0"/></Unit>
    /// </UnitDefinitions>
    /// ```
    ///
    /// Fix: write the unit's real factor.
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="bar"><BaseUnit kg="1" m="-1" s="-2" factor="1e5"/></Unit>
    /// </UnitDefinitions>
    /// ```
    InvalidFactor = "invalid-factor", Error;

    /// A unit has no `BaseUnit`.
    ///
    /// No importer can convert it, or tell whether it fits another. The checker goes on by the name,
    /// and says so in any finding that rests on it.
    ///
    /// Example:
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="bar"/>
    /// </UnitDefinitions>
    /// ```
    ///
    /// Fix: add the `BaseUnit`. `--fix` does so where the name has one meaning.
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="bar"><BaseUnit kg="1" m="-1" s="-2" factor="1e5"/></Unit>
    /// </UnitDefinitions>
    /// ```
    MissingBaseUnit = "missing-base-unit", Warning;
}
