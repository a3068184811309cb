//! Byte offsets as the protocol's lines and columns, and back.

use lsp_types::{Position, Range};
use unitcheck_report::Source;

/// What a column counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Columns {
    Utf8,
    Utf16,
}

impl Columns {
    fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
        }
    }

    pub fn position(self, source: &Source, offset: usize) -> Position {
        let offset = source.text().floor_char_boundary(offset);
        let line = source.position(offset).line;
        let start = source.line_range(line).map_or(offset, |line| line.start);
        let before = source.text()[start..offset].chars();
        let column: usize = before.map(|character| self.width(character)).sum();
        Position::new(line as u32 - 1, column as u32)
    }

    pub fn range(self, source: &Source, bytes: std::ops::Range<usize>) -> Range {
        Range::new(
            self.position(source, bytes.start),
            self.position(source, bytes.end),
        )
    }

    /// A position past the end of its line, or of the text, stands for that end.
    pub fn offset(self, source: &Source, position: Position) -> usize {
        let Some(line) = source.line_range(position.line as usize + 1) else {
            return source.text().len();
        };
        let mut column = 0;
        let found = source.text()[line.clone()]
            .char_indices()
            .find(|&(_, character)| {
                column += self.width(character);
                column > position.character as usize
            });
        found.map_or(line.end, |(at, _)| line.start + at)
    }
}
