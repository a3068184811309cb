//! Rules about reading the inputs.

describe! {
    /// Modelica or XML does not parse.
    ///
    /// What cannot be read is not checked, and other tools will refuse it too.
    ///
    /// Example:
    ///
    /// ```modelica
    /// model Example
    ///   Real x(unit="m") = ;
    /// end Example;
    /// ```
    ///
    /// Fix: correct the text at the place shown.
    ///
    /// ```modelica
    /// model Example
    ///   Real x(unit="m") = 1;
    /// end Example;
    /// ```
    SyntaxError = "syntax-error", Error;

    /// An XML prefix is used without being declared.
    ///
    /// The checker reads the file by its local names, but a strict XML parser refuses it.
    ///
    /// Example:
    ///
    /// ```xml fmi
    /// <Annotations>
    ///   <Annotation type="org.example"><tool:Layout/></Annotation>
    /// </Annotations>
    /// ```
    ///
    /// Fix: declare the prefix.
    ///
    /// ```xml fmi
    /// <Annotations>
    ///   <Annotation type="org.example"><tool:Layout xmlns:tool="urn:example"/></Annotation>
    /// </Annotations>
    /// ```
    Namespace = "namespace", Warning;

    /// A construct was left unchecked.
    ///
    /// The input may well be right, but the checker cannot tell, and the verdict is incomplete. An
    /// example is a unit string that is known only when the model runs.
    ///
    /// Fix: write it in a way that can be evaluated, or allow the rule for that class or path.
    Unsupported = "unsupported", Warning;

    /// Something was not checked, and no other finding says so.
    ///
    /// This rule is off unless a level names it. It then names what makes the verdict `incomplete`:
    /// variables and connections without a unit, names that are not understood, and classes that
    /// leave units open. `--deny incomplete` also makes errors of the other findings that leave
    /// something unchecked, such as `missing-source`, unless they have a level of their own.
    ///
    /// Fix: declare the units, or supply those of an FMU in `[[fmu-units]]`.
    Incomplete = "incomplete", Note;

    /// An archive is not laid out as its standard says.
    ///
    /// An example is an FMU that was zipped with its top folder, so that it holds
    /// `Pump/modelDescription.xml`. It is checked all the same, but importers will not find the
    /// description.
    ///
    /// Fix: zip the contents of the folder, not the folder.
    ArchiveLayout = "archive-layout", Warning;

    /// An input is beyond one of the checker's limits.
    ///
    /// The limits on size, depth and exponents lie far above what real models need, and keep a broken
    /// file from using up time and memory. What lies beyond is not checked. An example is an archive
    /// that holds itself. A symbolic link that leads back to its own folder is a warning.
    ///
    /// Fix: remove the cycle or the runaway nesting. The message names the limit.
    LimitExceeded = "limit-exceeded", Error;

    /// An input could not be read at all, or there was nothing to check.
    ///
    /// Examples are a missing path, a file that is no zip archive, and a Git LFS pointer in place of
    /// an FMU. The other inputs are still checked. The exit status is 2, and no level or baseline
    /// hides the finding.
    ///
    /// Fix: remove the cause that the message names.
    UnreadableInput = "unreadable-input", Error;

    /// The configuration or the baseline cannot be used.
    ///
    /// A misspelt key would otherwise switch a setting off in silence. Nothing is checked, and the
    /// exit status is 2.
    ///
    /// Example:
    ///
    /// ```toml
    /// excludes = ["legacy"]
    /// ```
    ///
    /// Fix: correct the key or the value.
    ///
    /// ```toml
    /// exclude = ["legacy"]
    /// ```
    InvalidConfiguration = "invalid-configuration", Error;

    /// The baseline holds a finding that is gone.
    ///
    /// For example, a known fault was mended. As long as its entry stays, the same fault can come
    /// back unnoticed.
    ///
    /// Fix: write the baseline again with `--write-baseline FILE`.
    StaleBaseline = "stale-baseline", Warning;

    /// The checker tripped over a bug of its own.
    ///
    /// The class or file in question was not checked; the others were. The exit status is 2.
    ///
    /// Fix: report the bug, with the input. Until it is mended, exclude the file or switch the class
    /// off.
    InternalError = "internal-error", Error;
}
