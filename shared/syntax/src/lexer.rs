//! Text to tokens. What is not a token becomes one of the error kinds.

use crate::ast::Range;
use crate::token::{Kind, Token};
use memchr::{memchr2, memmem};

/// The tokens of `text`, ending in `EndOfFile`. The text is shorter than 4 GiB.
pub(crate) fn tokenize(text: &str) -> Vec<Token> {
    let bytes = text.as_bytes();
    let mut tokens = Vec::with_capacity(bytes.len() / 8);
    let mut at = if text.starts_with('\u{feff}') { 3 } else { 0 };
    while at < bytes.len() {
        if bytes[at].is_ascii_whitespace() {
            at += 1;
            continue;
        }
        let (kind, length) = next(&bytes[at..]);
        if let Some(kind) = kind {
            tokens.push(Token {
                kind,
                range: Range {
                    start: at as u32,
                    end: (at + length) as u32,
                },
            });
        }
        at += length;
    }
    let end = tokens.last().map_or(0, |last| last.range.end);
    tokens.push(Token {
        kind: Kind::EndOfFile,
        range: Range { start: end, end },
    });
    tokens
}

/// The kind (none for a comment) and length of what `rest` starts with.
fn next(rest: &[u8]) -> (Option<Kind>, usize) {
    let (kind, length) = match rest {
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
            let length = run(rest, |byte| byte.is_ascii_alphanumeric() || byte == b'_');
            (Kind::of_word(&rest[..length]), length)
        }
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number(rest)),
        [b'"', ..] => quoted(rest).map_or((Kind::OpenString, rest.len()), |length| {
            (Kind::String, length)
        }),
        [b'\'', ..] => match quoted(rest) {
            Some(length) if !rest[..length].contains(&b'\n') => (Kind::Ident, length),
            _ => (Kind::OpenName, line(rest)),
        },
        [b'/', b'/', ..] => return (None, line(rest)),
        [b'/', b'*', body @ ..] => match memmem::find(body, b"*/") {
            Some(end) => return (None, end + 4),
            None => (Kind::OpenComment, rest.len()),
        },
        _ => punctuation(rest),
    };
    (Some(kind), length)
}

fn punctuation(rest: &[u8]) -> (Kind, usize) {
    match rest {
        [b'(', ..] => (Kind::LeftParen, 1),
        [b')', ..] => (Kind::RightParen, 1),
        [b'[', ..] => (Kind::LeftBracket, 1),
        [b']', ..] => (Kind::RightBracket, 1),
        [b'{', ..] => (Kind::LeftBrace, 1),
        [b'}', ..] => (Kind::RightBrace, 1),
        [b',', ..] => (Kind::Comma, 1),
        [b';', ..] => (Kind::Semicolon, 1),
        [b':', b'=', ..] => (Kind::Assign, 2),
        [b':', ..] => (Kind::Colon, 1),
        [b'=', b'=', ..] => (Kind::EqualEqual, 2),
        [b'=', ..] => (Kind::Equals, 1),
        [b'<', b'=', ..] => (Kind::LessEqual, 2),
        [b'<', b'>', ..] => (Kind::NotEqual, 2),
        [b'<', ..] => (Kind::Less, 1),
        [b'>', b'=', ..] => (Kind::GreaterEqual, 2),
        [b'>', ..] => (Kind::Greater, 1),
        // Only `.*` differs in its units from the plain operator.
        [b'.', b'*', ..] => (Kind::DotStar, 2),
        [b'.', b'+' | b'-' | b'/' | b'^', ..] => (punctuation(&rest[1..]).0, 2),
        [b'.', ..] => (Kind::Dot, 1),
        [b'+', ..] => (Kind::Plus, 1),
        [b'-', ..] => (Kind::Minus, 1),
        [b'*', ..] => (Kind::Star, 1),
        [b'/', ..] => (Kind::Slash, 1),
        [b'^', ..] => (Kind::Caret, 1),
        _ => (
            Kind::Unknown,
            1 + run(&rest[1..], |byte| byte & 0xc0 == 0x80),
        ),
    }
}

fn run(bytes: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    bytes
        .iter()
        .position(|&byte| !belongs(byte))
        .unwrap_or(bytes.len())
}

fn line(rest: &[u8]) -> usize {
    memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())
}

fn number(rest: &[u8]) -> usize {
    let digits = |from: usize| from + run(&rest[from..], |byte| byte.is_ascii_digit());
    let mut end = digits(0);
    if rest.get(end) == Some(&b'.') {
        end = digits(end + 1);
    }
    match rest[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits(end + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(end + 2),
        _ => end,
    }
}

/// The length up to and including the quote that closes the one that `rest` starts with.
fn quoted(rest: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += memchr2(rest[0], b'\\', rest.get(at..)?)?;
        if rest[at] == rest[0] {
            return Some(at + 1);
        }
        at += 2;
    }
}

/// The value of a string token.
pub(crate) fn unescape(token: &str) -> String {
    let mut value = String::with_capacity(token.len());
    let mut characters = token[1..token.len() - 1].chars();
    while let Some(character) = characters.next() {
        value.push(match character {
            '\\' => match characters.next() {
                Some('n') => '\n',
                Some('t') => '\t',
                Some('r') => '\r',
                other => other.unwrap_or('\\'),
            },
            other => other,
        });
    }
    value
}
