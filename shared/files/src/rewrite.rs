//! The one way to edit a file, XML or Modelica: it keeps its encoding and its line ends, and is
//! whole or untouched.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use unitcheck_report::{Edit, Fix, Source, apply_edits};

use crate::{Cause, Encoding, Files, decode, diff};

/// A file as it was read, and the edits to it.
#[derive(Clone, Debug)]
pub struct Rewrite {
    source: Arc<Source>,
    encoding: Encoding,
    /// In order, and none overlaps another.
    edits: Vec<Edit>,
    /// Where the text of each stands in the new contents.
    made: Vec<Range<usize>>,
}

impl Rewrite {
    /// Insertions at one place keep their order.
    pub fn new(
        source: &Arc<Source>,
        encoding: Encoding,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Result<Self, Cause> {
        if !encoding.is_reversible() {
            let cause =
                "it mixes encodings, so a repair would change other bytes; save it as UTF-8";
            return Err(Cause::Encoding(cause));
        }
        let line_end = line_end(source.text());
        let mut edits: Vec<_> = edits.into_iter().collect();
        edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
        for edit in &mut edits {
            if !edit.text.contains('\r') {
                edit.text = edit.text.replace('\n', line_end);
            }
            // XML has references for the characters that an encoding lacks.
            if source.is_modelica() && !encoding.holds(&edit.text) {
                let cause = "its encoding lacks a character of the new text; save it as UTF-8";
                return Err(Cause::Encoding(cause));
            }
        }
        apply_edits(source.text(), 0..source.text().len(), &edits)
            .ok_or_else(|| Cause::Other("two repairs overlap".into()))?;
        let made = edits.iter().scan((0, 0), |(new, old), edit| {
            let start = *new + edit.range.start - *old;
            (*new, *old) = (start + edit.text.len(), edit.range.end);
            Some(start..*new)
        });
        Ok(Self {
            made: made.collect(),
            source: source.clone(),
            encoding,
            edits,
        })
    }

    /// Like [`new`](Self::new), for Modelica source, which does not keep its encoding.
    pub fn of_source(
        files: &Files,
        source: &Arc<Source>,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Result<Self, Cause> {
        Self::new(
            source,
            encoding_of(source, files.read(source.path())?)?,
            edits,
        )
    }

    /// The new contents.
    pub fn bytes(&self) -> Vec<u8> {
        let text = self.source.text();
        let edited = apply_edits(text, 0..text.len(), &self.edits);
        self.encoding.encode(edited.as_deref().unwrap_or(text))
    }

    /// Whether a fix to the new contents leaves the new text in them alone.
    pub fn admits(&self, fix: &Fix) -> bool {
        fix.edits().iter().all(|edit| self.original(edit).is_some())
    }

    /// With further edits, which are to the new contents and which it [admits](Self::admits).
    pub fn then<'e>(&self, later: impl Iterator<Item = &'e Edit>) -> Result<Self, Cause> {
        let later = later.filter_map(|edit| self.original(edit));
        let edits = self.edits.iter().cloned().chain(later);
        Self::new(&self.source, self.encoding, edits)
    }

    /// An edit to the new contents, as one to the old.
    fn original(&self, edit: &Edit) -> Option<Edit> {
        let Range { start, end } = edit.range;
        let next = self.made.partition_point(|made| made.end < start);
        if self.made.get(next).is_some_and(|made| made.start <= end) {
            return None;
        }
        let (new, old) = match next.checked_sub(1) {
            Some(last) => (self.made[last].end, self.edits[last].range.end),
            None => (0, 0),
        };
        Some(Edit::replace(
            start - new + old..end - new + old,
            &edit.text,
        ))
    }

    /// Replaces the file on disk.
    pub fn save(&self, files: &Files) -> Result<(), Cause> {
        let path = self.source.path();
        encoding_of(&self.source, files.read(path)?)?;
        files.write(path, &self.bytes())
    }

    /// A unified diff of the file's own bytes, which `git apply -p0` and `patch -p0` take.
    pub fn patch(&self) -> Vec<u8> {
        let (text, old) = (self.source.text(), self.encoding.encode(self.source.text()));
        let offsets = self.encoding.offsets(text, &old);
        let mark = self.encoding.encode("").len();
        let edits = self.edits.iter().map(|edit| {
            let range = offsets.of(edit.range.start)..offsets.of(edit.range.end);
            (range, self.encoding.encode(&edit.text).split_off(mark))
        });
        diff::unified(self.source.path(), &old, edits)
    }

    /// The same diff for people, whatever the encoding.
    pub fn readable_patch(&self) -> String {
        let edits = self.edits.iter();
        let edits = edits.map(|edit| (edit.range.clone(), edit.text.clone().into_bytes()));
        let patch = diff::unified(self.source.path(), self.source.text().as_bytes(), edits);
        String::from_utf8_lossy(&patch).into_owned()
    }
}

/// For each source, the fixes that can be made together. Of two that meet, the first is kept.
pub fn compatible<'f, T>(fixes: impl Iterator<Item = (&'f Fix, T)>) -> Vec<Vec<(&'f Fix, T)>> {
    let mut sources = BTreeMap::<_, Vec<_>>::new();
    for (fix, owner) in fixes {
        let source = fix.span().source();
        let own = sources.entry((source.path(), source.entry()));
        own.or_default().push((fix, owner));
    }
    for own in sources.values_mut() {
        own.sort_by_key(|(fix, _)| fix.span());
        own.dedup_by(|(later, _), (kept, _)| later.span().range().start <= kept.span().range().end);
    }
    sources.into_values().collect()
}

fn encoding_of(source: &Source, bytes: Vec<u8>) -> Result<Encoding, Cause> {
    let present = decode(bytes)?;
    match present.text == source.text() {
        true => Ok(present.encoding),
        false => Err(Cause::Other("it changed while it was being read".into())),
    }
}

fn line_end(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rewrite(bytes: &[u8], edits: &[Edit]) -> Result<Rewrite, Cause> {
        let decoded = decode(bytes.to_vec())?;
        let source = Source::new("a.mo", decoded.text);
        Rewrite::new(&source, decoded.encoding, edits.iter().cloned())
    }

    #[test]
    fn new_text_takes_the_encoding_and_the_line_ends_of_the_file() {
        let edited = rewrite(b"\xb0 a\r\n", &[Edit::replace(3..4, "µ\nb")]).unwrap();
        assert_eq!(edited.bytes(), b"\xb0 \xb5\r\nb\r\n");
        assert!(edited.patch().ends_with(b"-\xb0 a\r\n+\xb0 \xb5\r\n+b\r\n"));
        assert!(edited.readable_patch().contains("+° µ"));
        assert!(rewrite(b"\xb0 a", &[Edit::insert(0, "Ω")]).is_err());
    }

    #[test]
    fn later_edits_count_in_the_new_text_and_leave_the_earlier_alone() {
        let first = rewrite(b"a b c", &[Edit::replace(2..3, "long")]).unwrap();
        let later = [Edit::replace(0..1, ""), Edit::replace(7..8, "d")];
        assert_eq!(first.then(later.iter()).unwrap().bytes(), b" long d");
        assert!(first.original(&Edit::replace(3..4, "x")).is_none());
    }
}
