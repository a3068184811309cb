//! The few lines of a source that are shown with a finding.

use std::ops::Range;

use crate::{Diagnostic, Span};

/// A longer line is cut to a window around its first mark.
const LONG_LINE: usize = 400;
const AROUND_MARK: usize = 30;
/// A span is shown up to this many lines.
const TALL_SPAN: usize = 8;
/// Spans that lie further apart get excerpts of their own.
const FAR_LINES: usize = 60;

/// A span of a finding, and the words under it.
pub(crate) struct Mark<'a> {
    pub span: &'a Span,
    pub is_primary: bool,
    pub label: Option<&'a str>,
}

/// The marks of a finding, those together that share an excerpt. The finding's own comes first.
pub(crate) fn clusters(diagnostic: &Diagnostic) -> Vec<Vec<Mark<'_>>> {
    let mut clusters = vec![vec![Mark {
        span: &diagnostic.span,
        is_primary: true,
        label: diagnostic.span_label.as_deref(),
    }]];
    for label in &diagnostic.labels {
        let mark = Mark {
            span: &label.span,
            is_primary: false,
            label: Some(&label.message),
        };
        let mut near = clusters.iter_mut();
        match near.find(|cluster| Excerpt::fits(cluster[0].span, mark.span)) {
            Some(cluster) => cluster.push(mark),
            None => clusters.push(vec![mark]),
        }
    }
    clusters
}

/// Consecutive lines, joined by `\n` whatever the file uses, with the spans as ranges in them.
pub(crate) struct Excerpt {
    pub first_line: usize,
    pub text: String,
    pub marks: Vec<Range<usize>>,
    /// Whether the start of a line is missing, so that columns in `text` are not the file's.
    pub is_cut: bool,
}

impl Excerpt {
    /// Whether one excerpt can show both.
    fn fits(a: &Span, b: &Span) -> bool {
        let is_short = |span: &Span| {
            let line = span.source().line_range(span.start().line);
            line.is_some_and(|line| line.len() <= LONG_LINE)
        };
        a.same_source(b)
            && a.source().text().len() == b.source().text().len()
            && a.start().line.abs_diff(b.start().line) <= FAR_LINES
            && (a == b || is_short(a) && is_short(b))
    }

    /// The lines of `spans`, which fit together, with `context` more on either side.
    pub fn new(spans: &[&Span], context: usize) -> Option<Self> {
        let source = spans.first()?.source();
        let text = Some(source.text()).filter(|text| !text.is_empty())?;
        let first = spans.iter().map(|span| span.start().line).min()?;
        let last = spans.iter().map(|span| last_line(span)).max()?;
        let mut excerpt = Self {
            first_line: first.saturating_sub(context).max(1),
            text: String::new(),
            marks: vec![0..0; spans.len()],
            is_cut: false,
        };
        for number in excerpt.first_line..=last + context {
            let Some(line) = source.line_range(number) else {
                break;
            };
            if number > excerpt.first_line {
                excerpt.text.push('\n');
            }
            let shown = window(text, &line, spans[0].range());
            if shown.start > line.start {
                excerpt.is_cut = true;
                excerpt.text.push_str("...");
            }
            let base = excerpt.text.len();
            let place = |at: usize| base + at.clamp(shown.start, shown.end) - shown.start;
            for (mark, span) in excerpt.marks.iter_mut().zip(spans) {
                if number == span.start().line {
                    mark.start = place(span.range().start);
                }
                if number == last_line(span) {
                    mark.end = place(span.range().end);
                }
            }
            excerpt.text.extend(text[shown.clone()].chars().map(tame));
            if shown.end < line.end {
                excerpt.text.push_str("...");
            }
        }
        Some(excerpt)
    }
}

fn last_line(span: &Span) -> usize {
    span.end().line.min(span.start().line + TALL_SPAN - 1)
}

fn window(text: &str, line: &Range<usize>, focus: Range<usize>) -> Range<usize> {
    if line.len() <= LONG_LINE {
        return line.clone();
    }
    let (start, end) = if (line.start..=line.end).contains(&focus.start) {
        let start = focus.start.saturating_sub(AROUND_MARK).max(line.start);
        (start, focus.end + AROUND_MARK)
    } else {
        (line.start, line.end)
    };
    let end = end.min(line.end).min(start + LONG_LINE);
    text.floor_char_boundary(start)..text.floor_char_boundary(end)
}

/// Stands in for the controls that the renderer lets through, with the same length in bytes.
fn tame(c: char) -> char {
    match c {
        '\u{80}'..='\u{9f}' => '¿',
        '\u{2028}' | '\u{2029}' => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}
