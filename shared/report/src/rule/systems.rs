//! Rules about systems.

describe! {
    /// The ends of a connection differ in dimension or in `relativeQuantity`.
    ///
    /// No conversion leads from the one to the other, so the receiver gets a number that means
    /// something else. The wrong connector was chosen, or a unit is wrong.
    ///
    /// Example:
    ///
    /// ```xml ssd
    /// <Connectors>
    ///   <Connector name="u" kind="input"><Real unit="Pa"/></Connector>
    ///   <Connector name="y" kind="output"><Real unit="K"/></Connector>
    /// </Connectors>
    /// <Connections>
    ///   <Connection startConnector="u" endConnector="y"/>
    /// </Connections>
    /// ```
    ///
    /// Fix: connect the right connectors, or correct the unit. For a deliberate gain between
    /// dimensions, as in a sensor, set `suppressUnitConversion` and give a `LinearTransformation`.
    ///
    /// ```xml ssd
    /// <Connectors>
    ///   <Connector name="u" kind="input"><Real unit="Pa"/></Connector>
    ///   <Connector name="y" kind="output"><Real unit="Pa"/></Connector>
    /// </Connectors>
    /// <Connections>
    ///   <Connection startConnector="u" endConnector="y"/>
    /// </Connections>
    /// ```
    ConnectionMismatch = "connection-mismatch", Error;

    /// A connector differs in dimension from its FMU's variable.
    ///
    /// The system describes the FMU wrongly, so its connections are judged, and converted, by the
    /// wrong unit.
    ///
    /// Example:
    ///
    /// ```xml fmi
    /// <UnitDefinitions>
    ///   <Unit name="m"><BaseUnit m="1"/></Unit>
    /// </UnitDefinitions>
    /// <ModelVariables>
    ///   <Float64 name="x" valueReference="1" causality="output" unit="m"/>
    /// </ModelVariables>
    /// ```
    ///
    /// ```xml ssd
    /// <Elements>
    ///   <Component name="c" source="Example.fmu">
    ///     <Connectors>
    ///       <Connector name="x" kind="output"><Real unit="K"/></Connector>
    ///     </Connectors>
    ///   </Component>
    /// </Elements>
    /// ```
    ///
    /// Fix: give the connector the variable's unit, or none, which means the same.
    ///
    /// ```xml ssd
    /// <Elements>
    ///   <Component name="c" source="Example.fmu">
    ///     <Connectors>
    ///       <Connector name="x" kind="output"><Real/></Connector>
    ///     </Connectors>
    ///   </Component>
    /// </Elements>
    /// ```
    ConnectorMismatch = "connector-mismatch", Error;

    /// A connection or parameter is right only if the master converts units.
    ///
    /// The standard says that it does, but several masters convert nothing and pass the number on as
    /// it is.
    ///
    /// Example:
    ///
    /// ```xml ssd
    /// <Connectors>
    ///   <Connector name="u" kind="input"><Real unit="bar"/></Connector>
    ///   <Connector name="y" kind="output"><Real unit="Pa"/></Connector>
    /// </Connectors>
    /// <Connections>
    ///   <Connection startConnector="u" endConnector="y"/>
    /// </Connections>
    /// ```
    ///
    /// Fix: allow the rule if your master converts. Otherwise write the conversion out, as `ssp-check
    /// --fix OUT --explicit-conversions` does.
    ///
    /// ```xml ssd
    /// <Connectors>
    ///   <Connector name="u" kind="input"><Real unit="bar"/></Connector>
    ///   <Connector name="y" kind="output"><Real unit="Pa"/></Connector>
    /// </Connectors>
    /// <Connections>
    ///   <Connection startConnector="u" endConnector="y" suppressUnitConversion="true">
    ///     <LinearTransformation factor="1e5"/>
    ///   </Connection>
    /// </Connections>
    /// ```
    ConversionRequired = "conversion-required", Warning;

    /// Scales differ, conversion is suppressed, and no transformation makes up for it.
    ///
    /// The receiver gets the sender's number in the wrong unit, under every master.
    ///
    /// Example:
    ///
    /// ```xml ssd
    /// <Connectors>
    ///   <Connector name="u" kind="input"><Real unit="bar"/></Connector>
    ///   <Connector name="y" kind="output"><Real unit="Pa"/></Connector>
    /// </Connectors>
    /// <Connections>
    ///   <Connection startConnector="u" endConnector="y" suppressUnitConversion="true"/>
    /// </Connections>
    /// ```
    ///
    /// Fix: remove `suppressUnitConversion`, or add the transformation.
    ///
    /// ```xml ssd
    /// <Connectors>
    ///   <Connector name="u" kind="input"><Real unit="bar"/></Connector>
    ///   <Connector name="y" kind="output"><Real unit="Pa"/></Connector>
    /// </Connectors>
    /// <Connections>
    ///   <Connection startConnector="u" endConnector="y" suppressUnitConversion="true">
    ///     <LinearTransformation factor="1e5"/>
    ///   </Connection>
    /// </Connections>
    /// ```
    ConversionSuppressed = "conversion-suppressed", Error;

    /// A transformation repeats the automatic conversion.
    ///
    /// A `LinearTransformation` applies after the conversion of units, so a conforming master
    /// converts twice.
    ///
    /// Example:
    ///
    /// ```xml ssd
    /// <Connectors>
    ///   <Connector name="u" kind="input"><Real unit="bar"/></Connector>
    ///   <Connector name="y" kind="output"><Real unit="Pa"/></Connector>
    /// </Connectors>
    /// <Connections>
    ///   <Connection startConnector="u" endConnector="y">
    ///     <LinearTransformation factor="1e5"/>
    ///   </Connection>
    /// </Connections>
    /// ```
    ///
    /// Fix: remove the transformation, or suppress the automatic conversion.
    ///
    /// ```xml ssd
    /// <Connectors>
    ///   <Connector name="u" kind="input"><Real unit="bar"/></Connector>
    ///   <Connector name="y" kind="output"><Real unit="Pa"/></Connector>
    /// </Connectors>
    /// <Connections>
    ///   <Connection startConnector="u" endConnector="y" suppressUnitConversion="true">
    ///     <LinearTransformation factor="1e5"/>
    ///   </Connection>
    /// </Connections>
    /// ```
    DoubleConversion = "double-conversion", Error;

    /// A bound value differs in dimension from its target.
    ///
    /// The value cannot be converted to the parameter's unit. The name, the mapping or the unit is
    /// wrong.
    ///
    /// Example:
    ///
    /// ```xml ssd
    /// <Connectors>
    ///   <Connector name="bore" kind="parameter"><Real unit="m"/></Connector>
    /// </Connectors>
    /// <ParameterBindings><ParameterBinding><ParameterValues>
    ///   <ParameterSet version="2.0" name="values">
    ///     <Parameters><Parameter name="bore"><Real value="0.03" unit="kg"/></Parameter></Parameters>
    ///     <Units><Unit name="kg"><BaseUnit kg="1"/></Unit></Units>
    ///   </ParameterSet>
    /// </ParameterValues></ParameterBinding></ParameterBindings>
    /// ```
    ///
    /// Fix: give the value in a unit of the parameter's dimension.
    ///
    /// ```xml ssd
    /// <Connectors>
    ///   <Connector name="bore" kind="parameter"><Real unit="m"/></Connector>
    /// </Connectors>
    /// <ParameterBindings><ParameterBinding><ParameterValues>
    ///   <ParameterSet version="2.0" name="values">
    ///     <Parameters><Parameter name="bore"><Real value="0.03" unit="m"/></Parameter></Parameters>
    ///     <Units><Unit name="m"><BaseUnit m="1"/></Unit></Units>
    ///   </ParameterSet>
    /// </ParameterValues></ParameterBinding></ParameterBindings>
    /// ```
    ParameterMismatch = "parameter-mismatch", Error;

    /// A connector without a unit is tied to units that disagree.
    ///
    /// A system's connector takes the unit of what it is connected to. If those differ, no master can
    /// tell which one holds.
    ///
    /// Example:
    ///
    /// ```xml ssd
    /// <Connectors>
    ///   <Connector name="u" kind="input"><Real/></Connector>
    ///   <Connector name="y" kind="output"><Real unit="Pa"/></Connector>
    ///   <Connector name="z" kind="output"><Real unit="K"/></Connector>
    /// </Connectors>
    /// <Connections>
    ///   <Connection startConnector="u" endConnector="y"/>
    ///   <Connection startConnector="u" endConnector="z"/>
    /// </Connections>
    /// ```
    ///
    /// Fix: correct the connections, or give the connector a unit.
    ///
    /// ```xml ssd
    /// <Connectors>
    ///   <Connector name="u" kind="input"><Real/></Connector>
    ///   <Connector name="y" kind="output"><Real unit="Pa"/></Connector>
    ///   <Connector name="z" kind="output"><Real unit="Pa"/></Connector>
    /// </Connectors>
    /// <Connections>
    ///   <Connection startConnector="u" endConnector="y"/>
    ///   <Connection startConnector="u" endConnector="z"/>
    /// </Connections>
    /// ```
    AmbiguousUnit = "ambiguous-unit", Error;

    /// A connection or a connector names nothing that exists.
    ///
    /// The name is misspelt, or the FMU has changed since the system was drawn. The units at that end
    /// cannot be checked.
    ///
    /// Example:
    ///
    /// ```xml ssd
    /// <Connectors>
    ///   <Connector name="u" kind="input"><Real unit="Pa"/></Connector>
    ///   <Connector name="y" kind="output"><Real unit="Pa"/></Connector>
    /// </Connectors>
    /// <Connections>
    ///   <Connection startConnector="u" endConnector="Y"/>
    /// </Connections>
    /// ```
    ///
    /// Fix: correct the name.
    ///
    /// ```xml ssd
    /// <Connectors>
    ///   <Connector name="u" kind="input"><Real unit="Pa"/></Connector>
    ///   <Connector name="y" kind="output"><Real unit="Pa"/></Connector>
    /// </Connectors>
    /// <Connections>
    ///   <Connection startConnector="u" endConnector="y"/>
    /// </Connections>
    /// ```
    UnknownConnector = "unknown-connector", Error;

    /// A file that is referred to is absent, or was not followed.
    ///
    /// The units that its connectors declare are still checked, but not against the file. A source
    /// that is absolute, remote or outside its archive is never followed. Cargo dependencies that
    /// cannot be resolved are reported here too.
    ///
    /// Example:
    ///
    /// ```xml ssd
    /// <Elements>
    ///   <Component name="pump" source="resources/Pump.fmu"/>
    /// </Elements>
    /// ```
    ///
    /// Fix: put the file where the reference points, or correct the reference.
    MissingSource = "missing-source", Warning;
}
