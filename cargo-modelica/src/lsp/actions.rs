//! Code actions: a finding's fix, "allow here", and declaring an inferred unit.

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, TextEdit, WorkspaceEdit,
};
use unitcheck_report::{Diagnostic, Fix, Span};

use super::document::Document;
use super::editor::Editor;
use super::features::{diagnostic, infer};

/// A title shows no longer a replacement.
const TITLE_CHARACTERS: usize = 70;

pub fn code_actions(
    editor: &mut Editor,
    params: CodeActionParams,
) -> Option<Vec<CodeActionOrCommand>> {
    let at = editor.find(&params.text_document.uri)?;
    editor.check(at);
    infer(editor, at);
    let bytes = editor.documents[at].bytes(params.range);
    let is_near = |span: &Span| span.range().start <= bytes.end && bytes.start <= span.range().end;
    let mut inferred = editor.documents[at].inferred.iter().flatten();
    let declaration = inferred
        .find(|own| is_near(&own.name))
        .cloned()
        .and_then(|own| {
            let (modelica, path) = editor.modelica(at)?;
            let title = format!(
                "Declare the inferred unit `{}` of `{}`",
                own.unit,
                own.name.text()
            );
            Some((title, modelica.declaration(path, &own)?))
        });
    let document = &editor.documents[at];
    let findings = document.findings.iter().flatten();
    let findings: Vec<_> = findings.filter(|finding| is_near(&finding.span)).collect();
    let for_finding = |finding, title, fix: &Fix| {
        Some(CodeAction {
            diagnostics: Some(vec![diagnostic(editor, document, finding)]),
            ..action(editor, document, title, fix)?
        })
    };
    let mut actions = Vec::new();
    for finding in &findings {
        let fix = finding.fix.as_ref();
        actions.extend(fix.and_then(|fix| for_finding(finding, title(finding, fix), fix)));
    }
    actions.extend(declaration.and_then(|(title, fix)| action(editor, document, title, &fix)));
    for finding in &findings {
        let title = format!("Allow `{}` here", finding.rule);
        let fix = unitcheck_modelica::allowance(finding);
        actions.extend(fix.and_then(|fix| for_finding(finding, title, &fix)));
    }
    let only = params.context.only;
    actions.retain(|_| {
        only.as_ref()
            .is_none_or(|only| only.contains(&CodeActionKind::QUICKFIX))
    });
    Some(actions.into_iter().map(Into::into).collect())
}

fn title(finding: &Diagnostic, fix: &Fix) -> String {
    let (new, doubt) = (
        fix.replacement(),
        if fix.is_safe() { "" } else { " (a guess)" },
    );
    let new = new.split_whitespace().collect::<Vec<_>>().join(" ");
    match new.chars().count() {
        1..=TITLE_CHARACTERS => format!("Write `{new}`{doubt}"),
        _ => format!(
            "Fix: {}{doubt}",
            finding.help.as_ref().unwrap_or(&finding.message)
        ),
    }
}

fn action(editor: &Editor, document: &Document, title: String, fix: &Fix) -> Option<CodeAction> {
    let place = |bytes| editor.location(document, fix.span().source(), bytes);
    let edits = fix.edits().iter();
    let edits = edits.map(|edit| {
        Some(TextEdit::new(
            place(edit.range.clone())?.range,
            edit.text.clone(),
        ))
    });
    let changes = (
        place(fix.span().range())?.uri,
        edits.collect::<Option<_>>()?,
    );
    Some(CodeAction {
        title,
        kind: Some(CodeActionKind::QUICKFIX),
        edit: Some(WorkspaceEdit::new([changes].into())),
        is_preferred: Some(fix.is_safe()),
        ..CodeAction::default()
    })
}
