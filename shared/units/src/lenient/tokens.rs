//! From free text to names, numbers, exponents and operators.

use num_traits::Zero;

use crate::{Exponent, MAX_EXPONENT, Scale};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Name(String),
    Number(Scale),
    Power(Exponent),
    /// `*`, which programs write, and which usually binds no tighter than `/`.
    Star,
    /// `.` or `-` between names, which people write, and which usually binds tighter than `/`.
    Dot,
    Slash,
    Open,
    Close,
}

const SUPERSCRIPTS: [char; 12] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻', '⁺'];

/// Replaces typography by ASCII and takes off enclosing brackets.
pub(super) fn normalise(text: &str) -> String {
    let text = text.trim();
    let text = text
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'))
        .filter(|inner| !inner.contains('['))
        .unwrap_or(text);
    let mut plain = String::with_capacity(text.len());
    let mut raised = false;
    for character in text.trim().chars() {
        let superscript = SUPERSCRIPTS
            .iter()
            .position(|superscript| *superscript == character);
        match (superscript, character) {
            (Some(index), _) => {
                plain.push_str(if raised { "" } else { "^" });
                plain.push(char::from(b"0123456789-+"[index]));
            }
            (_, '\u{b5}' | '\u{3bc}') => plain.push('u'),
            (_, '\u{3a9}' | '\u{2126}') => plain.push_str("Ohm"),
            (_, '°' | 'º' | '˚') => plain.push_str("deg"),
            (_, '℃') => plain.push_str("degC"),
            (_, '℉') => plain.push_str("degF"),
            (_, '\u{212a}') => plain.push('K'),
            (_, '\u{c5}' | '\u{212b}') => plain.push_str("angstrom"),
            (_, '\u{394}' | '\u{2206}') => plain.push_str("delta"),
            (_, '‰') => plain.push_str("permille"),
            (_, '·' | '⋅' | '•' | '∙') => plain.push('.'),
            (_, '×' | '∗') => plain.push('*'),
            (_, '−' | '–' | '—') => plain.push('-'),
            (_, '⁄' | '∕') => plain.push('/'),
            (_, '₂') => plain.push('2'),
            (_, '[' | '{') => plain.push('('),
            (_, ']' | '}') => plain.push(')'),
            _ if character.is_whitespace() => plain.push(' '),
            _ => plain.push(character),
        }
        raised = superscript.is_some();
    }
    plain
        .replace("**", "^")
        .replace("H2O", "Aq")
        .replace("_per_", "/")
        .replace("_Per_", "/")
}

/// `None` for text that has anything else in it.
pub(super) fn tokenise(mut rest: &str) -> Option<Vec<Token>> {
    let mut tokens = Vec::new();
    while let Some(first) = rest.chars().next() {
        if is_name_character(first) {
            let name = take(&mut rest, is_name_character);
            push_word(&mut tokens, name);
            tokens.extend(attached_exponent(&mut rest).map(Token::Power));
        } else if first.is_ascii_digit() {
            // After a name or an exponent a number is a label, as in `m 2`, and no factor.
            if matches!(
                tokens.last(),
                Some(Token::Name(_) | Token::Power(_) | Token::Number(_) | Token::Close)
            ) {
                return None;
            }
            tokens.push(Token::Number(Scale::from_f64(number(&mut rest)?)?));
        } else {
            rest = &rest[first.len_utf8()..];
            match first {
                ' ' => {}
                '^' => tokens.push(Token::Power(raised_exponent(&mut rest)?)),
                '*' => tokens.push(Token::Star),
                '.' => tokens.push(Token::Dot),
                '-' if rest.starts_with(is_name_character) => tokens.push(Token::Dot),
                '/' if tokens.is_empty() => push_word(&mut tokens, "per"),
                '/' => tokens.push(Token::Slash),
                '(' => tokens.push(Token::Open),
                ')' => {
                    tokens.push(Token::Close);
                    tokens.extend(attached_exponent(&mut rest).map(Token::Power));
                }
                _ => return None,
            }
        }
    }
    Some(tokens)
}

fn is_name_character(character: char) -> bool {
    character.is_alphabetic() || "_%$€£¥".contains(character)
}

fn push_word(tokens: &mut Vec<Token>, word: &str) {
    let lower = word.to_lowercase();
    let is_scale = [
        "c",
        "f",
        "k",
        "r",
        "celsius",
        "fahrenheit",
        "kelvin",
        "rankine",
    ]
    .contains(&lower.as_str());
    match (lower.as_str(), tokens.last_mut()) {
        ("per", None) => tokens.extend([Token::Number(Scale::ONE), Token::Slash]),
        ("per", _) => tokens.push(Token::Slash),
        ("squared", _) => tokens.push(Token::Power(2.into())),
        ("cubed", _) => tokens.push(Token::Power(3.into())),
        (_, Some(Token::Name(last)))
            if is_scale && ["deg", "degree", "degrees"].contains(&last.to_lowercase().as_str()) =>
        {
            *last = format!("deg{}", lower[..1].to_uppercase());
        }
        _ => tokens.push(Token::Name(word.to_owned())),
    }
}

fn take<'a>(rest: &mut &'a str, wanted: impl Fn(char) -> bool) -> &'a str {
    let (taken, left) = rest.split_at(
        rest.find(|character| !wanted(character))
            .unwrap_or(rest.len()),
    );
    *rest = left;
    taken
}

fn eat(rest: &mut &str, wanted: char) -> bool {
    rest.strip_prefix(wanted).map(|left| *rest = left).is_some()
}

/// Digits, and a fraction if a digit follows the point, since `m2.K` has none.
fn decimal<'a>(rest: &mut &'a str) -> Option<(&'a str, &'a str)> {
    let whole = take(rest, |character| character.is_ascii_digit());
    let has_fraction = rest
        .strip_prefix('.')
        .is_some_and(|left| left.starts_with(|next: char| next.is_ascii_digit()));
    let fraction = if has_fraction && eat(rest, '.') {
        take(rest, |character| character.is_ascii_digit())
    } else {
        ""
    };
    (!whole.is_empty()).then_some((whole, fraction))
}

fn number(rest: &mut &str) -> Option<f64> {
    let start = *rest;
    decimal(rest)?;
    let mut ahead = *rest;
    if eat(&mut ahead, 'e') || eat(&mut ahead, 'E') {
        sign(&mut ahead);
        if !take(&mut ahead, |character| character.is_ascii_digit()).is_empty() {
            *rest = ahead;
        }
    }
    start[..start.len() - rest.len()].parse().ok()
}

fn sign(rest: &mut &str) -> i32 {
    if eat(rest, '-') {
        return -1;
    }
    eat(rest, '+');
    1
}

fn decimal_exponent(rest: &mut &str) -> Option<Exponent> {
    let (whole, fraction) = decimal(rest)?;
    let exponent = Exponent::new(
        format!("{whole}{fraction}").parse().ok()?,
        10i32.checked_pow(fraction.len() as u32)?,
    );
    (*exponent.numer().max(exponent.denom()) <= MAX_EXPONENT).then_some(exponent)
}

/// `2`, `-1`, `0.5`, `(-1)`, `-(1/2)`.
fn raised_exponent(rest: &mut &str) -> Option<Exponent> {
    *rest = rest.trim_start();
    let outer = sign(rest);
    if !eat(rest, '(') {
        return Some(decimal_exponent(rest)? * outer);
    }
    let inner = sign(rest);
    let mut exponent = decimal_exponent(rest)?;
    if eat(rest, '/') {
        exponent /= decimal_exponent(rest).filter(|denominator| !denominator.is_zero())?;
    }
    eat(rest, ')').then_some(exponent * outer * inner)
}

/// The exponent of `m2` or `s-1`. A large one is a label (`T100`, `L15`), which leaves the digits
/// for the caller to refuse.
fn attached_exponent(rest: &mut &str) -> Option<Exponent> {
    let mut ahead = Some(*rest).filter(|rest| !rest.starts_with(' '))?;
    let exponent = raised_exponent(&mut ahead)
        .filter(|exponent| (1..=12).contains(&exponent.numer().abs()))?;
    *rest = ahead;
    Some(exponent)
}
