//! One cause, one finding.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use unitcheck_report::{Diagnostic, Label, Rule, Triage};

use crate::explain::Found;
use crate::triage::{Doubt, Reach};

/// A declaration that explains so many conflicts has their one finding.
const FOR_DECLARATION: usize = 3;
/// How many conflicts of a merged finding become labels.
const MAX_LABELS: usize = 12;

/// Merges the findings of all users who select the same faulty text.
pub(super) fn by_selected_text(
    all: Vec<Found>,
    is_checked: impl Fn(&Diagnostic) -> bool,
) -> Vec<Found> {
    let (mut merged, mut users) = (Vec::new(), BTreeMap::<_, Vec<Found>>::new());
    for found in all {
        match &found.inside {
            Some(inside) => users
                .entry((inside.span.clone(), inside.message.clone()))
                .or_default()
                .push(found),
            None => merged.push(found),
        }
    }
    for mut users in users.into_values() {
        let mut first = users.remove(0);
        if !users.is_empty() {
            let own = first.finding.clone();
            let inside = first.inside.take().filter(|inside| is_checked(inside));
            let skipped = usize::from(inside.is_none());
            first.finding = inside.map_or(first.finding, |inside| *inside);
            let users: Vec<_> = [own]
                .into_iter()
                .chain(users.into_iter().map(|user| user.finding))
                .collect();
            let labels = users
                .iter()
                .skip(skipped)
                .take(MAX_LABELS)
                .map(|user| Label {
                    span: user.span.clone(),
                    message: "this selects the faulty text".to_owned(),
                });
            first.finding.labels.extend(labels);
            first
                .finding
                .notes
                .push(format!("{} users select this text", users.len()));
            let conflicts = users.into_iter().enumerate().flat_map(|(at, user)| {
                user.conflicts
                    .into_iter()
                    .filter(move |own| at == 0 || !own.is_echo)
            });
            first.finding.conflicts = conflicts.collect();
        }
        merged.push(first);
    }
    merged
}

/// For each place and change, the findings that it would clear, each with its doubt.
fn groups(all: &[Found]) -> Vec<Vec<(usize, &Doubt)>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (at, found) in all.iter().enumerate() {
        for doubt in &found.doubts {
            let key = (
                &doubt.span,
                &doubt.change,
                found.finding.rule,
                found.finding.severity,
            );
            groups.entry(key).or_default().push((at, doubt));
        }
    }
    groups.into_values().collect()
}

/// How many conflicts these findings have, unless most have a likelier explanation. A number
/// explains a conflict as well as a declaration does, however often it is written.
fn weight<'f>(members: impl Iterator<Item = &'f Found>, doubt: &Doubt) -> usize {
    let (mut count, mut excused) = (0, 0);
    for found in members {
        let is_excused = found
            .advice
            .as_ref()
            .is_some_and(|own| own.triage > Triage::Declaration);
        count += places(found);
        excused += places(found) * usize::from(is_excused && doubt.is_declaration);
    }
    if 2 * excused < count { count } else { 0 }
}

/// The declarations that would be blamed, and that other classes can see, with their doubters.
pub(super) fn blamed(all: &[Found]) -> BTreeMap<&Reach, BTreeSet<&str>> {
    let is_blamed = |group: &Vec<(usize, &Doubt)>| {
        group.iter().any(|(_, doubt)| doubt.is_likeliest)
            || weight(group.iter().map(|(at, _)| &all[*at]), group[0].1) > 1
    };
    let mut blamed = BTreeMap::<_, BTreeSet<_>>::new();
    for (at, doubt) in groups(all).into_iter().filter(is_blamed).flatten() {
        if let Some(reach) = &doubt.reach {
            let doubter = all[at].finding.subject.as_deref();
            let doubters = blamed.entry(reach).or_default();
            doubters.extend(doubter.into_iter().chain([doubt.subject.as_str()]));
        }
    }
    blamed
}

/// Merges the findings that one change explains, the greatest group first.
pub(super) fn by_doubt(all: Vec<Found>) -> Vec<Found> {
    let mut groups = groups(&all);
    groups.sort_by_cached_key(|group| {
        let (members, doubt) = (group.iter().map(|(at, _)| &all[*at]), group[0].1);
        Reverse((weight(members, doubt), doubt.is_likeliest))
    });
    let (mut is_done, mut merged) = (vec![false; all.len()], Vec::new());
    for mut group in groups {
        group.retain(|(at, _)| !is_done[*at]);
        let (members, Some(&(_, doubt))) = (group.iter().map(|(at, _)| &all[*at]), group.first())
        else {
            continue;
        };
        let count = weight(members.clone(), doubt);
        if count
            >= if doubt.is_declaration {
                FOR_DECLARATION
            } else {
                2
            }
        {
            merged.push(at_cause(doubt.clone(), members.cloned().collect()));
        } else if count == 2 && all[group[0].0].finding.rule == Rule::UnitMismatch
            || doubt.is_likeliest
        {
            merged.extend(group.iter().map(|(at, doubt)| Found {
                advice: Some(doubt.advice.clone()),
                ..all[*at].clone()
            }));
        } else {
            continue;
        }
        group.iter().for_each(|(at, _)| is_done[*at] = true);
    }
    let left = all.into_iter().zip(is_done).filter(|(_, is_done)| !is_done);
    merged.extend(left.map(|(found, _)| found));
    merged
}

/// The users of one faulty text count as one.
fn places(found: &Found) -> usize {
    1 + found
        .finding
        .conflicts
        .iter()
        .filter(|own| own.is_echo)
        .count()
}

fn at_cause(doubt: Doubt, members: Vec<Found>) -> Found {
    let first = &members[0].finding;
    let mut finding = Diagnostic::new(first.rule, doubt.span, doubt.message)
        .severity(first.severity)
        .subject(doubt.subject);
    for member in members {
        let message = &member.finding.message;
        let message = message
            .split_once(": ")
            .map_or(&**message, |(_, rest)| rest);
        for conflict in member.finding.conflicts {
            if finding.labels.len() < MAX_LABELS {
                let message = if conflict.is_echo {
                    "this conflicts in the same way"
                } else {
                    message
                };
                finding = finding.label(conflict.span.clone(), message);
            }
            finding.conflicts.push(conflict);
        }
    }
    let note = format!(
        "this one change clears {} conflicts",
        finding.conflicts.len()
    );
    Found {
        advice: Some(doubt.advice.in_place()),
        ..Found::from(finding.note(note))
    }
}
