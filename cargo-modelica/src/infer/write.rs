//! Makes the edits of `infer --write`, or prepares them for `--diff`.

use unitcheck_driver::refusal;
use unitcheck_files::{Files, Rewrite};
use unitcheck_report::{Edit, Report};

/// A file that cannot be changed is reported, and its edits are taken off the list.
pub(super) fn rewrite(report: &mut Report, files: &Files, is_saved: bool) -> Vec<Rewrite> {
    let mut rewrites = Vec::new();
    let planned = std::mem::take(&mut report.edits);
    for own in planned.chunk_by(|a, b| a.span.same_source(&b.span)) {
        let source = own[0].span.source();
        let insertions = own.iter().filter_map(|edit| {
            Some(Edit::insert(
                edit.span.range().start,
                edit.text.as_ref().ok()?,
            ))
        });
        if own.iter().any(|edit| edit.text.is_ok()) {
            let rewrite = Rewrite::of_source(files, source, insertions);
            let done = rewrite.and_then(|rewrite| match is_saved {
                true => rewrite.save(files).map(|()| rewrite),
                false => Ok(rewrite),
            });
            match done {
                Ok(rewrite) => rewrites.push(rewrite),
                Err(cause) => {
                    report.push(refusal(source.path(), &cause));
                    continue;
                }
            }
        }
        report.edits.extend_from_slice(own);
    }
    rewrites
}
