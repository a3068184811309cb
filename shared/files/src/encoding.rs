//! Bytes to text and back.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Cause;

/// How a file was encoded, so that an edited text can be written the same way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    charset: &'static encoding_rs::Encoding,
    bom: bool,
    reversible: bool,
}

/// A file's text, without its byte-order mark. Line ends are left as they are.
#[derive(Debug)]
pub struct Decoded {
    pub text: String,
    pub encoding: Encoding,
}

/// Turns an offset in a decoded text into one in its file.
pub struct Offsets {
    /// Both offsets at the start, and after each character beyond ASCII.
    anchors: Vec<(usize, usize)>,
    ascii_width: usize,
}

impl Offsets {
    pub fn of(&self, offset: usize) -> usize {
        let after = self.anchors.partition_point(|&(text, _)| text <= offset);
        let (text, file) = self.anchors[after - 1];
        file + (offset - text) * self.ascii_width
    }
}

impl Encoding {
    pub fn name(&self) -> &'static str {
        self.charset.name()
    }

    /// Whether encoding the unchanged text gives the original bytes. It does not for a file that
    /// mixes encodings, which therefore must not be rewritten.
    pub fn is_reversible(&self) -> bool {
        self.reversible
    }

    /// Whether it has every character of `text`.
    pub(crate) fn holds(&self, text: &str) -> bool {
        !self.charset.encode(text).2
    }

    /// Where the characters of `text` stand in `bytes`, from which it was decoded.
    pub fn offsets(&self, text: &str, bytes: &[u8]) -> Offsets {
        let is_wide = self.charset == UTF_16LE || self.charset == UTF_16BE;
        let mut offsets = Offsets {
            anchors: vec![(0, self.encode("").len())],
            ascii_width: 1 + usize::from(is_wide),
        };
        for (at, c) in text.char_indices().filter(|(_, c)| !c.is_ascii()) {
            let (own, start) = (&text[at..at + c.len_utf8()], offsets.of(at));
            let is_utf8 = bytes.get(start..start + own.len()) == Some(own.as_bytes());
            let width = match self.charset == UTF_8 {
                _ if is_wide => 2 * c.len_utf16(),
                true if is_utf8 => own.len(),
                true => 1,
                false => self.charset.encode(own).0.len(),
            };
            offsets.anchors.push((at + own.len(), start + width));
        }
        offsets
    }

    /// A character that the encoding lacks becomes an XML character reference.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let bom = if self.bom { "\u{feff}" } else { "" };
        let wide = bom.encode_utf16().chain(text.encode_utf16());
        if self.charset == UTF_16LE {
            wide.flat_map(u16::to_le_bytes).collect()
        } else if self.charset == UTF_16BE {
            wide.flat_map(u16::to_be_bytes).collect()
        } else {
            [bom.as_bytes(), &self.charset.encode(text).0].concat()
        }
    }
}

/// Decodes text that declares no encoding, such as Modelica source: UTF-8 or UTF-16, with or
/// without a byte-order mark, or else Windows-1252, which includes Latin-1.
pub fn decode(bytes: Vec<u8>) -> Result<Decoded, Cause> {
    decode_with(bytes, None)
}

/// Like [`decode`], but heeds the XML declaration where the bytes do not contradict it.
pub fn decode_xml(bytes: Vec<u8>) -> Result<Decoded, Cause> {
    let declared = declared_charset(&bytes);
    decode_with(bytes, declared)
}

fn decode_with(
    mut bytes: Vec<u8>,
    declared: Option<&'static encoding_rs::Encoding>,
) -> Result<Decoded, Cause> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(Cause::Encoding("it is UTF-32; save it as UTF-8"));
    }
    let marked = encoding_rs::Encoding::for_bom(&bytes);
    bytes.drain(..marked.map_or(0, |(_, length)| length));
    let decoded = |text, charset, reversible| Decoded {
        text,
        encoding: Encoding {
            charset,
            bom: marked.is_some(),
            reversible,
        },
    };
    let known = marked
        .map(|(charset, _)| charset)
        .or_else(|| unmarked_utf16(&bytes));
    if let Some(wide) = known.filter(|charset| *charset != UTF_8) {
        let text = wide
            .decode_without_bom_handling_and_without_replacement(&bytes)
            .ok_or(Cause::Encoding(
                "it starts as UTF-16 but is cut off or damaged",
            ))?;
        return Ok(decoded(text.into_owned(), wide, true));
    }
    // Legacy text is almost never valid UTF-8 by chance, so valid UTF-8 overrules a declaration.
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => {
            let charset = declared.filter(|_| text.is_ascii()).unwrap_or(UTF_8);
            return Ok(decoded(text, charset, true));
        }
        Err(error) => error.into_bytes(),
    };
    if declared.is_none() && (marked.is_some() || is_mostly_utf8(&bytes)) {
        return Ok(decoded(decode_mixed(&bytes), UTF_8, false));
    }
    let charset = declared.unwrap_or(WINDOWS_1252);
    let text = charset.decode_without_bom_handling(&bytes).0.into_owned();
    let reversible = *charset.encode(&text).0 == *bytes;
    Ok(decoded(text, charset, reversible))
}

/// UTF-16 without a mark shows by the zero half of its first two characters.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    match bytes {
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// The legacy encoding that an XML declaration names. Unicode shows in the bytes themselves.
fn declared_charset(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declaration = head.strip_prefix("<?xml")?.split("?>").next()?;
    let label = declaration
        .split_once("encoding")?
        .1
        .split(['"', '\''])
        .nth(1)?;
    encoding_rs::Encoding::for_label(label.as_bytes())
        .filter(|charset| charset.is_ascii_compatible() && *charset != UTF_8)
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut sequences, mut strays) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sequences += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        strays += chunk.invalid().len();
    }
    sequences >= strays
}

/// UTF-8 into which an editor has put Windows-1252 bytes.
fn decode_mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "<a unit=\"°C µm €\"/>\r\n";

    #[test]
    fn every_encoding_decodes_and_is_written_back_the_same() {
        let wide = |text: &str, order: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(order).collect()
        };
        let marked = format!("\u{feff}{TEXT}");
        for bytes in [
            TEXT.as_bytes().to_vec(),
            marked.as_bytes().to_vec(),
            wide(&marked, u16::to_le_bytes),
            wide(&marked, u16::to_be_bytes),
            wide(TEXT, u16::to_le_bytes),
            wide(TEXT, u16::to_be_bytes),
            b"<a unit=\"\xb0C \xb5m \x80\"/>\r\n".to_vec(),
        ] {
            let decoded = decode(bytes.clone()).unwrap();
            assert_eq!(decoded.text, TEXT);
            assert!(decoded.encoding.is_reversible());
            assert_eq!(decoded.encoding.encode(TEXT), bytes);
            let offsets = decoded.encoding.offsets(TEXT, &bytes);
            for (at, _) in TEXT.char_indices() {
                assert_eq!(offsets.of(at), decoded.encoding.encode(&TEXT[..at]).len());
            }
        }
    }

    #[test]
    fn a_declaration_counts_unless_the_bytes_contradict_it() {
        let read = |label: &str, body: &[u8]| {
            let head = format!("<?xml version='1.0' encoding='{label}'?>");
            let decoded = decode_xml([head.as_bytes(), body].concat()).unwrap();
            (
                decoded.text[head.len()..].to_owned(),
                decoded.encoding.name(),
            )
        };
        assert_eq!(read("ISO-8859-7", b"\xd9"), ("Ω".into(), "ISO-8859-7"));
        assert_eq!(read("ISO-8859-1", b"m"), ("m".into(), "windows-1252"));
        assert_eq!(read("ISO-8859-1", "°".as_bytes()), ("°".into(), "UTF-8"));
        assert_eq!(read("UTF-8", b"\xb0"), ("°".into(), "windows-1252"));
        assert_eq!(read("UTF-16", b"m"), ("m".into(), "UTF-8"));
    }

    #[test]
    fn mixed_text_is_read_but_not_rewritten() {
        let decoded = decode(b"\xc2\xb0C \xb5m".to_vec()).unwrap();
        assert_eq!(decoded.text, "°C µm");
        assert!(!decoded.encoding.is_reversible());
    }
}
