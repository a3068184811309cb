//! The classes of characters in XML 1.0, and searches for them that take eight bytes at a time.

const ONES: u64 = u64::MAX / 0xff;
const HIGH: u64 = ONES << 7;

/// The number of leading bytes that are white space.
#[inline(always)]
pub(super) fn spaces(bytes: &[u8]) -> usize {
    let mut at = 0;
    while let Some(b' ' | b'\t' | b'\r' | b'\n') = bytes.get(at) {
        at += 1;
        if bytes.get(at) == Some(&b' ') {
            at += leading(&bytes[at..], |word| {
                let other = word ^ (ONES * u64::from(b' '));
                ((other & !HIGH) + !HIGH) | other
            });
        }
    }
    at
}

pub(super) fn is_allowed(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

pub(super) fn starts_name(character: char) -> bool {
    matches!(character,
        'a'..='z' | 'A'..='Z' | '_' | ':' | '\u{c0}'..='\u{d6}' | '\u{d8}'..='\u{f6}'
        | '\u{f8}'..='\u{2ff}' | '\u{370}'..='\u{37d}' | '\u{37f}'..='\u{1fff}'
        | '\u{200c}' | '\u{200d}' | '\u{2070}'..='\u{218f}' | '\u{2c00}'..='\u{2fef}'
        | '\u{3001}'..='\u{d7ff}' | '\u{f900}'..='\u{fdcf}' | '\u{fdf0}'..='\u{fffd}'
        | '\u{10000}'..='\u{effff}')
}

pub(super) fn continues_name(character: char) -> bool {
    matches!(character,
        '0'..='9' | '-' | '.' | '\u{b7}' | '\u{300}'..='\u{36f}' | '\u{203f}' | '\u{2040}')
        || starts_name(character)
}

/// The number of leading ASCII letters.
#[inline]
pub(super) fn letters(bytes: &[u8]) -> usize {
    leading(bytes, |word| {
        let lower = (word | (ONES * 0x20)) & !HIGH;
        let from_a = lower + ONES * u64::from(0x80 - b'a');
        let past_z = lower + ONES * u64::from(0x7f - b'z');
        !from_a | past_z | word
    })
}

/// The number of leading bytes that stand for themselves in an attribute's value in `"`.
#[inline]
pub(super) fn plain_value(bytes: &[u8]) -> usize {
    leading(bytes, |word| {
        // Without this bit `&` is `"`, and with the other one flipped `"` lies just above the controls.
        let folded = (word & !(ONES * 0x04)) ^ (ONES * 0x02);
        let low = folded.wrapping_sub(ONES * 0x21);
        low | (word ^ (ONES * u64::from(b'<'))).wrapping_sub(ONES) | word
    })
}

/// The position of the first byte whose high bit `stops` sets. It must set that of a zero byte.
/// Names and values are too short for `memchr` to pay.
#[inline(always)]
fn leading(bytes: &[u8], stops: impl Fn(u64) -> u64) -> usize {
    let (words, rest) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let hits = stops(u64::from_le_bytes(*word)) & HIGH;
        if hits != 0 {
            return 8 * index + hits.trailing_zeros() as usize / 8;
        }
    }
    8 * words.len() + (stops(padded(rest)) & HIGH).trailing_zeros() as usize / 8
}

#[cold]
fn padded(rest: &[u8]) -> u64 {
    let mut last = [0; 8];
    last[..rest.len()].copy_from_slice(rest);
    u64::from_le_bytes(last)
}
