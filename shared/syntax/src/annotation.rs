//! Which annotations are read, and a quick way past the others.

use crate::ast::VENDOR_ANNOTATION;
use crate::lexer::quoted;

/// The annotations that bear on units or on finding libraries. The rest, about half of a
/// library's bytes, is skipped without building a tree.
pub(crate) const KEPT_ANNOTATIONS: [&str; 7] = [
    "uses",
    "version",
    "conversion",
    "Evaluate",
    "absoluteValue",
    "derivative",
    VENDOR_ANNOTATION,
];

/// The length of the parenthesised group that `rest` starts with. `None` unless it is plainly
/// sound; it is then read token by token, which finds what is wrong.
pub(crate) fn plain_group(rest: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (0, 0_usize);
    loop {
        match *rest.get(at)? {
            b'(' | b'{' => depth += 1,
            b')' if depth == 1 => return Some(at + 1),
            _ if depth == 0 => return None,
            b')' | b'}' => depth -= 1,
            b'"' => at += quoted(&rest[at..])? - 1,
            b'0'..=b'9'
            | b'a'..=b'z'
            | b'A'..=b'Z'
            | b','
            | b'-'
            | b'.'
            | b'='
            | b'_'
            | b' '
            | b'\t'
            | b'\r'
            | b'\n' => {}
            _ => return None,
        }
        at += 1;
    }
}
