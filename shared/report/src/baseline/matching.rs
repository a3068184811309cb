//! Decides which conflicts the entries of a baseline stand for.
//!
//! An exact entry stands for one conflict with its key. The first release wrote one entry for a
//! fault, where and as it saw it. Such an entry also stands for the conflicts that the fault
//! gives today: under a corrected code, elsewhere in the same equation, or at another place of
//! the same conflict.

use std::collections::{BTreeMap, HashMap};
use std::ops::{Bound, Range};

use super::places::Texts;
use super::{Entries, Folder, Key};
use crate::{Diagnostic, Rule, Severity, Span};

/// One conflict of a finding, or a finding that has only itself.
pub(super) struct Sighting<'d> {
    /// The index of the finding.
    pub finding: usize,
    pub key: Key,
    pub span: &'d Span,
    pub is_known: bool,
    rule: Rule,
    related: Vec<&'d Span>,
    is_echo: bool,
    /// An entry that is not exact stands for it.
    is_inherited: bool,
}

/// What a baseline stores of these findings, in their order.
pub(super) fn sightings<'d>(
    findings: impl Iterator<Item = &'d Diagnostic>,
    folder: &Folder<'_>,
) -> Vec<Sighting<'d>> {
    let mut all = Vec::new();
    let findings = findings.enumerate();
    for (at, finding) in findings.filter(|(_, d)| !d.fatal && d.severity != Severity::Note) {
        let sighting = |rule, span, subject: &Option<String>, related, is_echo| Sighting {
            finding: at,
            key: Key::new(rule, span, subject.clone(), folder),
            span,
            is_known: false,
            rule,
            related,
            is_echo,
            is_inherited: false,
        };
        if finding.conflicts.is_empty() {
            let labels = finding.labels.iter().map(|label| &label.span).collect();
            let (rule, subject) = (finding.rule, &finding.subject);
            all.push(sighting(rule, &finding.span, subject, labels, false));
        }
        all.extend(finding.conflicts.iter().map(|c| {
            let related = c.related.iter().collect();
            sighting(c.rule, &c.span, &c.subject, related, c.is_echo)
        }));
    }
    all
}

/// Marks the sightings that are known, and takes them off the counts of `entries`.
pub(super) fn recognise(
    sightings: &mut [Sighting<'_>],
    entries: &mut Entries,
    folder: &Folder<'_>,
) {
    // An echo must not use up the entry of another equation with the same text.
    let (echoes, others): (Vec<_>, Vec<_>) = sightings.iter_mut().partition(|own| own.is_echo);
    for sighting in others.into_iter().chain(echoes) {
        sighting.is_known = take(entries, &sighting.key);
        sighting.is_inherited = !sighting.is_known && take(entries, &sighting.key.inexact());
        sighting.is_known |= sighting.is_inherited;
    }
    if entries.keys().all(|key| key.exact) {
        return;
    }
    recoded_or_split(sightings, entries);
    moved_or_merged(sightings, entries, folder);
    for conflicts in sightings.chunk_by_mut(|a, b| a.finding == b.finding) {
        if conflicts.iter().any(|conflict| conflict.is_inherited) {
            conflicts.iter_mut().for_each(|c| c.is_known |= c.is_echo);
        }
    }
}

fn take(entries: &mut Entries, key: &Key) -> bool {
    let entry = entries.get_mut(key).filter(|entry| entry.left > 0);
    entry.map(|entry| entry.left -= 1).is_some()
}

impl Sighting<'_> {
    fn inherit(&mut self) {
        (self.is_known, self.is_inherited) = (true, true);
    }

    fn succeeds(&self, code: &str) -> bool {
        Rule::from_code(code).is_some_and(|old| self.rule.succeeds(old))
    }
}

/// Entries for the same subject, whose text holds the sighting.
fn recoded_or_split(sightings: &mut [Sighting<'_>], entries: &mut Entries) {
    let mut subjects = BTreeMap::<Key, Vec<&mut Sighting<'_>>>::new();
    for sighting in sightings {
        let subject = subjects.entry(sighting.key.first_of_subject());
        subject.or_default().push(sighting);
    }
    let mut texts = Texts::default();
    for (first, mut own) in subjects {
        if own.iter().all(|sighting| sighting.is_known) {
            continue;
        }
        let inherited = own
            .iter()
            .filter(|s| s.is_inherited && s.key.text.is_some());
        let inherited = inherited.map(|s| (s.key.code.clone(), s.span.range()));
        let mut places: Vec<(String, Range<usize>)> = inherited.collect();
        let source = own[0].span.source();
        let whole = source.span(0..source.text().len());
        let candidates = entries.range_mut((Bound::Included(&first), Bound::Unbounded));
        let candidates = candidates.take_while(|(key, _)| key.first_of_subject() == first);
        for (key, entry) in candidates.filter(|(key, entry)| !key.exact && entry.left > 0) {
            let text = key.text.as_deref();
            let found = text.map(|text| texts.find(text, &whole));
            for sighting in own.iter_mut().filter(|s| !s.is_known) {
                let range = sighting.span.range();
                let place = match &found {
                    Some(found) => found.iter().find(|place| holds(place, &range)),
                    None => Some(&range),
                };
                if let Some(place) = place.filter(|_| sighting.succeeds(&key.code))
                    && entry.left > 0
                {
                    entry.left -= 1;
                    places.extend(text.map(|_| (key.code.clone(), place.clone())));
                    sighting.inherit();
                }
            }
        }
        for sighting in own.iter_mut().filter(|s| !s.is_known) {
            let range = sighting.span.range();
            let mut places = places.iter();
            if places.any(|(code, place)| holds(place, &range) && sighting.succeeds(code)) {
                sighting.inherit();
            }
        }
    }
}

fn holds(outer: &Range<usize>, inner: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

/// Entries that nothing has matched, for another place that takes part in the conflict.
fn moved_or_merged(sightings: &mut [Sighting<'_>], entries: &mut Entries, folder: &Folder<'_>) {
    let mut open = HashMap::<_, Vec<_>>::new();
    for (key, entry) in entries.iter_mut() {
        if let Some(text) = key.text.as_ref().filter(|_| !key.exact && entry.left > 0) {
            let place = (key.file.clone(), key.entry.clone(), text.clone());
            open.entry(place).or_default().push((&key.code, entry));
        }
    }
    if open.is_empty() {
        return;
    }
    // First one entry for each sighting that lacks one, then those that were merged into it.
    for is_merging in [false, true] {
        for sighting in sightings.iter_mut().filter(|s| s.is_known == is_merging) {
            for span in [sighting.span].into_iter().chain(sighting.related.clone()) {
                let key = Key::new(sighting.rule, span, None, folder);
                let place = (key.file, key.entry, key.text.unwrap_or_default());
                let mut there = open.get_mut(&place).into_iter().flatten();
                let entry = there.find(|(code, entry)| entry.left > 0 && sighting.succeeds(code));
                if let Some((_, entry)) = entry {
                    entry.left -= 1;
                    sighting.inherit();
                    if !is_merging {
                        break;
                    }
                }
            }
        }
    }
}
