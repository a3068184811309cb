//! Numbers as a person would write them into a file.

/// Fifteen significant digits, which hides floating-point error: `3.6`, `1e-6`, `-273.15`.
///
/// The text is a valid number in Modelica, XML Schema and JSON if the value is finite.
pub fn format_number(value: f64) -> String {
    if value == 0.0 {
        return "0".to_owned();
    }
    let rounded = format!("{value:.14e}")
        .parse()
        .ok()
        .filter(|rounded: &f64| rounded.is_finite());
    let rounded = rounded.unwrap_or(value);
    let (plain, scientific) = (rounded.to_string(), format!("{rounded:e}"));
    let everyday = (1e-3..1e6).contains(&rounded.abs());
    if everyday || (rounded.abs() > 1.0 && plain.len() <= scientific.len()) {
        plain
    } else {
        scientific
    }
}
