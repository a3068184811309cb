//! Source texts, and places in them.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// Lines and characters are counted ahead in blocks, so that a place in a huge text is cheap.
const BLOCK: usize = 1024;

/// The decoded text of a file, or of an entry of an archive.
pub struct Source {
    path: PathBuf,
    entry: Option<String>,
    text: String,
    block_lines: OnceLock<Vec<Line>>,
    chars_before_block: OnceLock<Vec<usize>>,
}

/// A line's number, from 1, and its first byte.
#[derive(Clone, Copy)]
struct Line {
    number: usize,
    start: usize,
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
            block_lines: OnceLock::new(),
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
        let path = crate::paths::with_slashes(&self.path);
        match &self.entry {
            Some(entry) => format!("{path}!{entry}"),
            None => path,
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
        let block = offset / BLOCK;
        let line = self.advance(self.block_lines()[block], block * BLOCK..offset);
        Position {
            line: line.number,
            column: self.count_chars(line.start..offset) + 1,
        }
    }

    /// The bytes of a line (from 1), without its line ending.
    pub fn line_range(&self, line: usize) -> Option<Range<usize>> {
        let start = self.line_start(line)?;
        let end = self.line_start(line + 1).unwrap_or(self.text.len());
        Some(start..start + self.text[start..end].trim_end_matches(['\r', '\n']).len())
    }

    fn line_start(&self, number: usize) -> Option<usize> {
        let lines = self.block_lines();
        let after = lines.partition_point(|line| line.number < number);
        let Some(block) = after.checked_sub(1) else {
            return (number == 1).then_some(0);
        };
        let mut starts = self.line_starts(block * BLOCK..self.text.len());
        starts.nth(number - lines[block].number - 1)
    }

    /// The line that each block starts in.
    fn block_lines(&self) -> &[Line] {
        self.block_lines.get_or_init(|| {
            let mut lines = vec![Line {
                number: 1,
                start: 0,
            }];
            for block in 0..self.text.len() / BLOCK {
                lines.push(self.advance(lines[block], block * BLOCK..(block + 1) * BLOCK));
            }
            lines
        })
    }

    /// The line at the end of `range`, given the one at its start.
    fn advance(&self, line: Line, range: Range<usize>) -> Line {
        let bytes = &self.text.as_bytes()[range.clone()];
        let ended = match memchr::memchr(b'\r', bytes) {
            None => memchr::memchr_iter(b'\n', bytes).count(),
            Some(_) => self.line_starts(range.clone()).count(),
        };
        Line {
            number: line.number + ended,
            start: self.line_starts(range).next_back().unwrap_or(line.start),
        }
    }

    /// The byte after each line ending in `range`.
    fn line_starts(&self, range: Range<usize>) -> impl DoubleEndedIterator<Item = usize> {
        let (bytes, from) = (self.text.as_bytes(), range.start);
        let ends = memchr::memchr2_iter(b'\n', b'\r', &bytes[range]).map(move |at| from + at);
        ends.filter(|&at| !bytes[at..].starts_with(b"\r\n"))
            .map(|at| at + 1)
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
    fn lines_are_counted_across_blocks() {
        for ending in ["\n", "\r\n", "\r"] {
            let (line, count) = (format!("abc{ending}"), 5000);
            let source = Source::new("a.mo", line.repeat(count));
            for number in 1..=count {
                let start = (number - 1) * line.len();
                assert_eq!(source.line_range(number), Some(start..start + 3));
                let Position { line, column } = source.position(start + 3);
                assert_eq!((line, column), (number, 4));
            }
            assert_eq!(source.line_range(0).or(source.line_range(count + 2)), None);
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
