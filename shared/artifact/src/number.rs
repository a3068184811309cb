//! Attribute values as people and exporters write them: `1.`, `1E-05`, `+1`, padded.

/// Why a value is not of the kind that its attribute needs.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ValueError {
    /// Holds the value with a decimal point.
    #[error("has a decimal comma")]
    DecimalComma(String),
    #[error("is not a number")]
    NotANumber,
    #[error("is not a whole number")]
    NotAnInteger,
    #[error("is neither `true` nor `false`")]
    NotABoolean,
}

/// Accepts `INF` and `NaN` too, as XML Schema does.
pub fn parse_number(text: &str) -> Result<f64, ValueError> {
    let text = text.trim();
    text.parse().map_err(|_| {
        let pointed = text.replacen(',', ".", 1);
        match pointed.parse::<f64>() {
            Ok(_) => ValueError::DecimalComma(pointed),
            Err(_) => ValueError::NotANumber,
        }
    })
}

/// Accepts `2.0` too, and saturates beyond the range of `i64`.
pub fn parse_integer(text: &str) -> Result<i64, ValueError> {
    text.parse().or_else(|_| match parse_number(text)? {
        number if number.fract() == 0.0 => Ok(number as i64),
        _ => Err(ValueError::NotAnInteger),
    })
}

pub fn parse_boolean(text: &str) -> Result<bool, ValueError> {
    match text.trim() {
        word if word == "1" || word.eq_ignore_ascii_case("true") => Ok(true),
        word if word == "0" || word.eq_ignore_ascii_case("false") => Ok(false),
        _ => Err(ValueError::NotABoolean),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_as_written() {
        for (text, value) in [("1.", 1.0), ("1E-05", 1e-5), ("+1", 1.0), (" .5\t", 0.5)] {
            assert_eq!(parse_number(text), Ok(value));
        }
        assert_eq!(parse_number("-INF"), Ok(f64::NEG_INFINITY));
        assert_eq!(
            parse_number("3,6"),
            Err(ValueError::DecimalComma("3.6".into()))
        );
        assert_eq!(parse_number(""), Err(ValueError::NotANumber));
        assert_eq!(parse_integer(" +2.0"), Ok(2));
        assert_eq!(parse_integer("0.5"), Err(ValueError::NotAnInteger));
    }
}
