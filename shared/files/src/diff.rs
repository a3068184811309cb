//! A unified diff, made from the edits themselves, so that it takes no search.

use std::ops::Range;
use std::path::Path;

use unitcheck_report::paths;

/// How many unchanged lines stand around a change.
const CONTEXT: usize = 2;

/// Whole lines, and the bytes that take their place.
struct Block {
    lines: Range<usize>,
    new: Vec<u8>,
}

/// `edits` are in order, and none overlaps another.
pub(crate) fn unified(
    path: &Path,
    old: &[u8],
    edits: impl Iterator<Item = (Range<usize>, Vec<u8>)>,
) -> Vec<u8> {
    let mut starts = vec![0];
    starts.extend(lines(old).scan(0, |end, line| {
        *end += line.len();
        Some(*end)
    }));
    let text = |lines: Range<usize>| &old[starts[lines.start]..starts[lines.end]];
    let name = paths::with_slashes(path);
    // A tab ends a name that holds a space.
    let end = if name.contains(' ') { "\t" } else { "" };
    let mut patch = format!("--- {name}{end}\n+++ {name}{end}\n").into_bytes();
    let (mut added, mut removed) = (0, 0);
    let blocks = blocks(old, &starts, edits);
    for hunk in blocks.chunk_by(|a, b| b.lines.start - a.lines.end <= 2 * CONTEXT) {
        let first = hunk[0].lines.start.saturating_sub(CONTEXT);
        let last = (hunk[hunk.len() - 1].lines.end + CONTEXT).min(starts.len() - 1);
        let new_first = first + added - removed;
        let (mut body, mut at) = (Vec::new(), first);
        for block in hunk {
            mark(b' ', text(at..block.lines.start), &mut body);
            removed += mark(b'-', text(block.lines.clone()), &mut body);
            added += mark(b'+', &block.new, &mut body);
            at = block.lines.end;
        }
        mark(b' ', text(at..last), &mut body);
        let [old, new] = [first..last, new_first..last + added - removed].map(extent);
        patch.extend(format!("@@ -{old} +{new} @@\n").bytes().chain(body));
    }
    patch
}

fn blocks(
    old: &[u8],
    starts: &[usize],
    edits: impl Iterator<Item = (Range<usize>, Vec<u8>)>,
) -> Vec<Block> {
    let count = starts.len() - 1;
    let line_of = |at: usize| {
        starts[..count]
            .partition_point(|&s| s <= at)
            .saturating_sub(1)
    };
    let (mut blocks, mut edits) = (Vec::new(), edits.peekable());
    while let Some((range, _)) = edits.peek() {
        let first = line_of(range.start);
        let (mut end, mut copied, mut new) = (first, starts[first], Vec::new());
        while let Some((range, text)) = edits.next_if(|(range, _)| line_of(range.start) <= end) {
            new.extend(old[copied..range.start].iter().chain(&text));
            (copied, end) = (range.end, (line_of(range.end) + 1).min(count));
        }
        new.extend(&old[copied..starts[end]]);
        blocks.push(Block {
            lines: first..end,
            new,
        });
    }
    blocks
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split_inclusive(|&byte| byte == b'\n')
}

/// Writes each line after `sign`, and counts them.
fn mark(sign: u8, text: &[u8], patch: &mut Vec<u8>) -> usize {
    for line in lines(text) {
        patch.push(sign);
        patch.extend(line);
        if !line.ends_with(b"\n") {
            patch.extend(b"\n\\ No newline at end of file\n");
        }
    }
    lines(text).count()
}

fn extent(lines: Range<usize>) -> String {
    match lines.len() {
        0 => format!("{},0", lines.start),
        1 => (lines.start + 1).to_string(),
        count => format!("{},{count}", lines.start + 1),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn near_edits_share_a_hunk_and_later_hunks_count_the_new_lines() {
        let old = b"a\nb\nc\nd\ne\nf\ng\nh\ni\nj";
        let edits = [(0..1, "A\nA"), (2..2, "B"), (18..19, "J")];
        let edits = edits.into_iter().map(|(range, text)| (range, text.into()));
        let ending = "\\ No newline at end of file";
        assert_eq!(
            String::from_utf8(unified(Path::new("m"), old, edits)).unwrap(),
            format!(
                "--- m\n+++ m\n@@ -1,4 +1,5 @@\n-a\n-b\n+A\n+A\n+Bb\n c\n d\n\
                 @@ -8,3 +9,3 @@\n h\n i\n-j\n{ending}\n+J\n{ending}\n"
            )
        );
    }
}
