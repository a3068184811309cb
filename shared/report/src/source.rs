//! Source texts, and places in them.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// Characters are counted ahead in blocks, so that a column on a huge line is cheap.
const BLOCK: usize = 4096;

/// The decoded text of a file, or of an entry of an archive.
pub struct Source {
    path: PathBuf,
    entry: Option<String>,
    text: String,
    line_starts: OnceLock<Vec<usize>>,
    chars_before_block: OnceLock<Vec<usize>>,
}

/// A line and a column, both from 1. The column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Source {
    /// A file on disk. `text` is taken over, and holds no byte-order mark.
    pub fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> Arc<Self> {
        Self::with_entry(path, None, text)
    }

    /// A file, or an entry of the archive `path`, such as `resources/a.fmu!modelDescription.xml`.
    pub fn with_entry(
        path: impl Into<PathBuf>,
        entry: Option<String>,
        text: impl Into<String>,
    ) -> Arc<Self> {
        Arc::new(Self {
            path: path.into(),
            entry,
            text: text.into(),
            line_starts: OnceLock::new(),
            chars_before_block: OnceLock::new(),
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn entry(&self) -> Option<&str> {
        self.entry.as_deref()
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The path, then the entry after a `!`.
    pub fn name(&self) -> String {
        match &self.entry {
            Some(entry) => format!("{}!{entry}", self.path.display()),
            None => self.path.display().to_string(),
        }
    }

    /// Whether this is Modelica source, going by its name.
    pub fn is_modelica(&self) -> bool {
        let name = self.entry().map_or(self.path(), Path::new);
        name.extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("mo"))
    }

    /// The span of these bytes, held within the text and widened to whole characters.
    pub fn span(self: &Arc<Self>, range: Range<usize>) -> Span {
        let start = self.text.floor_char_boundary(range.start);
        let end = self.text.ceil_char_boundary(range.end.min(self.text.len()));
        Span {
            source: Arc::clone(self),
            range: start..end.max(start),
        }
    }

    /// Where the byte at `offset` stands. A line ends at LF, CRLF or CR.
    pub fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.text.len());
        let starts = self.line_starts();
        let line = starts.partition_point(|&start| start <= offset);
        Position {
            line,
            column: self.count_chars(starts[line - 1]..offset) + 1,
        }
    }

    /// The bytes of a line (from 1), without its line ending.
    pub fn line_range(&self, line: usize) -> Option<Range<usize>> {
        let starts = self.line_starts();
        let start = *starts.get(line.checked_sub(1)?)?;
        let end = starts.get(line).copied().unwrap_or(self.text.len());
        Some(start..start + self.text[start..end].trim_end_matches(['\r', '\n']).len())
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
                .filter(|&at| !bytes[at..].starts_with(b"\r\n"));
            std::iter::once(0).chain(ends.map(|at| at + 1)).collect()
        })
    }

    fn count_chars(&self, range: Range<usize>) -> usize {
        let bytes = self.text.as_bytes();
        if range.len() <= BLOCK {
            return count_chars(&bytes[range]);
        }
        let blocks = self.chars_before_block.get_or_init(|| {
            let totals = bytes.chunks(BLOCK).scan(0, |total, block| {
                *total += count_chars(block);
                Some(*total)
            });
            std::iter::once(0).chain(totals).collect()
        });
        let before = |at: usize| blocks[at / BLOCK] + count_chars(&bytes[at - at % BLOCK..at]);
        before(range.end) - before(range.start)
    }
}

fn count_chars(utf8: &[u8]) -> usize {
    utf8.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name())
    }
}

/// A range of bytes in a [`Source`]. Spans are compared by file name, entry and range.
#[derive(Clone, Debug)]
pub struct Span {
    source: Arc<Source>,
    range: Range<usize>,
}

impl Span {
    /// The same as [`Source::span`].
    pub fn new(source: &Arc<Source>, range: Range<usize>) -> Self {
        source.span(range)
    }

    /// A file or entry as a whole, when there is no text to show.
    pub fn file(path: impl Into<PathBuf>, entry: Option<String>) -> Self {
        Source::with_entry(path, entry, "").span(0..0)
    }

    pub fn source(&self) -> &Arc<Source> {
        &self.source
    }

    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    pub fn text(&self) -> &str {
        &self.source.text[self.range()]
    }

    pub fn start(&self) -> Position {
        self.source.position(self.range.start)
    }

    /// The place just after the last character.
    pub fn end(&self) -> Position {
        self.source.position(self.range.end)
    }

    /// Whether both lie in the same file and entry.
    pub fn same_source(&self, other: &Span) -> bool {
        self.compare_sources(other).is_eq()
    }

    fn compare_sources(&self, other: &Span) -> Ordering {
        let (a, b) = (&self.source, &other.source);
        if Arc::ptr_eq(a, b) {
            return Ordering::Equal;
        }
        (a.path(), a.entry()).cmp(&(b.path(), b.entry()))
    }
}

impl Ord for Span {
    fn cmp(&self, other: &Self) -> Ordering {
        let bytes = |span: &Span| (span.range.start, span.range.end);
        self.compare_sources(other)
            .then(bytes(self).cmp(&bytes(other)))
    }
}

impl PartialOrd for Span {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Span {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Span {}

/// `file:line:column`, or the file alone when it has no text.
impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.source.name())?;
        if self.source.text.is_empty() {
            return Ok(());
        }
        let Position { line, column } = self.start();
        write!(f, ":{line}:{column}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn position_of_x(text: &str) -> (usize, usize) {
        let position = Source::new("a.mo", text).position(text.find('x').unwrap());
        (position.line, position.column)
    }

    #[test]
    fn every_line_ending_counts_once() {
        for ending in ["\n", "\r\n", "\r"] {
            assert_eq!(position_of_x(&format!("a{ending}{ending}\t°x")), (3, 3));
        }
    }

    #[test]
    fn columns_on_a_long_line_count_characters() {
        let text = format!("é\n{}x", "µa".repeat(10_000));
        assert_eq!(position_of_x(&text), (2, 20_001));
    }

    #[test]
    fn a_span_is_held_to_whole_characters() {
        let source = Source::new("a.mo", "a°b");
        assert_eq!(source.span(2..99).text(), "°b");
        assert_eq!(source.span(50..99).text(), "");
    }
}
