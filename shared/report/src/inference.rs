//! What `infer` lists beside its variables.

use crate::Span;

/// What more there is to say about one class.
#[derive(Clone, Debug)]
pub struct Inference {
    pub class: String,
    /// A function's inputs and outputs, with unit variables for what its body leaves open.
    pub signature: Option<String>,
    /// A smallest set of variables whose units would settle all the rest.
    pub needed: Vec<String>,
    /// The steps behind the unit of the variable of `--why`, from the declarations on.
    pub why: Vec<(Span, String)>,
}

/// An inferred unit for the source.
#[derive(Clone, Debug)]
pub struct SourceEdit {
    pub class: String,
    pub variable: String,
    /// Where the text goes; for a unit that is left out, the variable's name.
    pub span: Span,
    /// The text to insert, or why the unit is left out.
    pub text: Result<String, String>,
}
