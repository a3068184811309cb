//! Rules about Modelica source.

describe! {
    /// A Modelica unit string is outside the grammar.
    ///
    /// Modelica writes products with `.` and exponents without `^`, and allows one `/` outside
    /// parentheses. Tools reject any other string, or pass it on to an FMU unchecked.
    ///
    /// Example:
    ///
    /// ```modelica
    /// model Example
    ///   Real a(unit="m/s^2");
    /// end Example;
    /// ```
    ///
    /// Fix: write the unit as the grammar has it.
    ///
    /// ```modelica
    /// model Example
    ///   Real a(unit="m/s2");
    /// end Example;
    /// ```
    InvalidUnit = "invalid-unit", Error;

    /// A unit name is well formed, but nothing defines it.
    ///
    /// The name stands as a base of its own, so it agrees only with itself. It is often a slip for a
    /// unit that exists.
    ///
    /// Example:
    ///
    /// ```modelica
    /// model Example
    ///   Real d(unit="furlongs");
    /// end Example;
    /// ```
    ///
    /// Fix: use a known unit, or define this one with `defineunit` or under `units` in the
    /// configuration.
    ///
    /// ```modelica
    /// model Example
    ///   Real d(unit="m");
    /// end Example;
    /// ```
    UnknownUnit = "unknown-unit", Warning;

    /// Two sides differ in dimension.
    ///
    /// An equation, binding, argument or connection joins quantities that cannot be equal in any
    /// units. Either a factor is missing or a declaration is wrong.
    ///
    /// Example:
    ///
    /// ```modelica
    /// model Example
    ///   Real m(unit="kg"), v(unit="m/s"), f(unit="N");
    /// equation
    ///   f = m*v;
    /// end Example;
    /// ```
    ///
    /// Fix: correct the equation or the declaration. A number that stands for a quantity becomes a
    /// parameter with a unit.
    ///
    /// ```modelica
    /// model Example
    ///   Real m(unit="kg"), v(unit="m/s"), f(unit="N");
    /// equation
    ///   f = m*der(v);
    /// end Example;
    /// ```
    UnitMismatch = "unit-mismatch", Error;

    /// Two sides agree in dimension, but differ in scale.
    ///
    /// Modelica converts nothing, so the number is copied as it is and the result is off by the ratio
    /// of the two units.
    ///
    /// Example:
    ///
    /// ```modelica
    /// model Example
    ///   Real x(unit="m");
    ///   Real y(unit="mm") = x;
    /// end Example;
    /// ```
    ///
    /// Fix: multiply by the factor that the finding gives. The checker verifies it.
    ///
    /// ```modelica
    /// model Example
    ///   Real x(unit="m");
    ///   Real y(unit="mm") = 1000*x;
    /// end Example;
    /// ```
    ScaleMismatch = "scale-mismatch", Error;

    /// Two absolute values have different zero points.
    ///
    /// A temperature in kelvin that is copied to one in degrees Celsius is off by 273.15.
    /// Differences, and types with `absoluteValue=false`, have no zero point and are not judged.
    ///
    /// Example:
    ///
    /// ```modelica
    /// model Example
    ///   Real T(unit="K");
    ///   Real t(unit="degC") = T;
    /// end Example;
    /// ```
    ///
    /// Fix: add the offset, with the right sign.
    ///
    /// ```modelica
    /// model Example
    ///   Real T(unit="K");
    ///   Real t(unit="degC") = T - 273.15;
    /// end Example;
    /// ```
    OffsetMismatch = "offset-mismatch", Error;

    /// A frequency is taken for an angular velocity, or a definition drops or adds `rad`.
    ///
    /// `Hz` and `rad/s` have the same dimension and differ by 2 pi, so no other rule tells them
    /// apart. The rule looks at plain copies, at connections, at the argument of `sin`, `cos` and `tan`,
    /// at 2 pi on the wrong side, and at unit definitions in FMUs and systems.
    ///
    /// Example:
    ///
    /// ```modelica
    /// model Example
    ///   Real f(unit="Hz");
    ///   Real w(unit="rad/s") = f;
    /// end Example;
    /// ```
    ///
    /// Fix: multiply by 2 pi. In a `BaseUnit`, give `rad` the exponent that the name has.
    ///
    /// ```modelica
    /// model Example
    ///   Real f(unit="Hz");
    ///   Real w(unit="rad/s") = 2*3.141592653589793*f;
    /// end Example;
    /// ```
    RadianMismatch = "radian-mismatch", Warning;

    /// The factor of a conversion is wrong.
    ///
    /// A `UnitConvert` in Modelica, or a `LinearTransformation` that stands in for a suppressed
    /// conversion in a system, does not lead from the one unit to the other. The most common cause is
    /// an inverted factor.
    ///
    /// Example:
    ///
    /// ```modelica
    /// model Example
    ///   Real v(unit="m/s");
    ///   Real shown(unit="km/h") = UnitConvert(v, "m/s", "km/h", 1/3.6);
    /// end Example;
    /// ```
    ///
    /// Fix: write the factor that the finding gives.
    ///
    /// ```modelica
    /// model Example
    ///   Real v(unit="m/s");
    ///   Real shown(unit="km/h") = UnitConvert(v, "m/s", "km/h", 3.6);
    /// end Example;
    /// ```
    ConversionFactor = "conversion-factor", Error;

    /// A call conflicts with the units inferred from the function's body.
    ///
    /// The function declares no unit for an input or output, but its body relates them. That is
    /// weaker proof than a declaration, so the finding is a warning.
    ///
    /// Example:
    ///
    /// ```modelica
    /// model Example
    ///   function square
    ///     input Real x;
    ///     output Real y;
    ///   algorithm
    ///     y := x*x;
    ///   end square;
    ///   Real l(unit="m");
    ///   Real a(unit="m3") = square(l);
    /// end Example;
    /// ```
    ///
    /// Fix: correct the call, or declare the function's units.
    ///
    /// ```modelica
    /// model Example
    ///   function square
    ///     input Real x;
    ///     output Real y;
    ///   algorithm
    ///     y := x*x;
    ///   end square;
    ///   Real l(unit="m");
    ///   Real a(unit="m2") = square(l);
    /// end Example;
    /// ```
    InferredSignature = "inferred-signature", Warning;

    /// A unit is defined in two ways.
    ///
    /// Two definitions of one name are in force at once, from `defineunit` or from the configuration,
    /// and they disagree. Values in that unit then have no single meaning.
    ///
    /// Example:
    ///
    /// ```modelica
    /// model Example
    ///   defineunit EUR;
    ///   defineunit Price(exp="EUR/kg");
    ///   model Cable
    ///     defineunit Price(exp="EUR/m");
    ///   end Cable;
    /// end Example;
    /// ```
    ///
    /// Fix: remove or rename one of them.
    ///
    /// ```modelica
    /// model Example
    ///   defineunit EUR;
    ///   defineunit Price(exp="EUR/kg");
    ///   model Cable
    ///     defineunit LengthPrice(exp="EUR/m");
    ///   end Cable;
    /// end Example;
    /// ```
    DefineunitConflict = "defineunit-conflict", Error;

    /// A unit is defined in terms of itself.
    ///
    /// Following the definitions never reaches base units.
    ///
    /// Example:
    ///
    /// ```modelica
    /// model Example
    ///   defineunit Box(exp="Pallet");
    ///   defineunit Pallet(exp="Box");
    /// end Example;
    /// ```
    ///
    /// Fix: make one unit of the cycle a base, by leaving out `exp`.
    ///
    /// ```modelica
    /// model Example
    ///   defineunit Box;
    ///   defineunit Pallet(exp="Box");
    /// end Example;
    /// ```
    DefineunitCycle = "defineunit-cycle", Error;

    /// A name was not found, so what uses it was not checked.
    ///
    /// The name is misspelt, or its library is not on the library path. The verdict is incomplete.
    ///
    /// Example:
    ///
    /// ```modelica
    /// model Example
    ///   Pumps.Centrifugal pump;
    /// end Example;
    /// ```
    ///
    /// Fix: correct the name, or point at the library with `--lib DIR` or `libraries` in the
    /// configuration.
    UnresolvedName = "unresolved-name", Warning;

    /// An annotation allows a rule that finds nothing there.
    ///
    /// It would hide a later slip.
    ///
    /// Example:
    ///
    /// ```modelica
    /// model Example
    ///   Real s(unit="m"), v(unit="m/s");
    /// equation
    ///   v = der(s) annotation(__UnitCheck(allow={"unit-mismatch"}));
    /// end Example;
    /// ```
    ///
    /// Fix: remove the code from the annotation.
    ///
    /// ```modelica
    /// model Example
    ///   Real s(unit="m"), v(unit="m/s");
    /// equation
    ///   v = der(s);
    /// end Example;
    /// ```
    UnusedAllowance = "unused-allowance", Warning;
}
