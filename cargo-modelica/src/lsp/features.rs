//! Diagnostics, hovers, definitions and inlay hints, in the protocol's terms.

use std::fmt::Write;

use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, GotoDefinitionParams, GotoDefinitionResponse,
    Hover, HoverContents, HoverParams, InlayHint, InlayHintKind, InlayHintLabel, InlayHintParams,
    MarkupContent, MarkupKind, NumberOrString,
};
use unitcheck_modelica::Inferred;
use unitcheck_report::{Diagnostic, Severity};

use super::document::Document;
use super::editor::Editor;

/// A hover lists no more steps of a derivation.
const STEPS_SHOWN: usize = 6;

pub fn diagnostic(
    editor: &Editor,
    document: &Document,
    finding: &Diagnostic,
) -> lsp_types::Diagnostic {
    let (mut lines, mut related) = (vec![finding.message.clone()], Vec::new());
    lines.extend(finding.span_label.clone());
    for label in &finding.labels {
        let message = label.message.clone();
        match editor.location(document, label.span.source(), label.span.range()) {
            Some(location) => related.push(DiagnosticRelatedInformation { location, message }),
            None => lines.push(format!("{}: {message}", label.span)),
        }
    }
    lines.extend((finding.triage).map(|kind| format!("{}: {}", kind.name(), kind.meaning())));
    lines.extend(finding.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(finding.help.iter().map(|help| format!("help: {help}")));
    lsp_types::Diagnostic {
        range: document.range(finding.span.range()),
        severity: Some(match finding.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Note => DiagnosticSeverity::INFORMATION,
        }),
        code: Some(NumberOrString::String(finding.rule.code().into())),
        source: Some("unitcheck".into()),
        message: lines.join("\n"),
        related_information: Some(related),
        ..Default::default()
    }
}

pub fn hover(editor: &mut Editor, params: HoverParams) -> Option<Hover> {
    let asked = params.text_document_position_params;
    let at = editor.find(&asked.text_document.uri)?;
    let offset = editor.documents[at].offset(asked.position);
    let meaning = {
        let (modelica, path) = editor.modelica(at)?;
        modelica.meaning_at(path, offset)?
    };
    let document = &editor.documents[at];
    let mut text = match &meaning.unit {
        Some(unit) => format!("**`{unit}`**, {}", meaning.origin),
        None => meaning.origin.to_owned(),
    };
    text.extend(meaning.value.map(|value| format!("\n\n= `{value}`")));
    text.push('\n');
    for (span, step) in meaning.steps.iter().take(STEPS_SHOWN) {
        let _ = write!(text, "\n- {step}");
        if let Some(location) = editor.location(document, span.source(), span.range()) {
            let name = span
                .source()
                .path()
                .file_name()
                .unwrap_or_default()
                .display();
            let (uri, line) = (location.uri.as_str(), location.range.start.line + 1);
            let _ = write!(text, " ([{name}:{line}]({uri}#L{line}))");
        }
    }
    if let Some(more @ 1..) = meaning.steps.len().checked_sub(STEPS_SHOWN) {
        let _ = write!(text, "\n- and {more} more");
    }
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent {
            kind: MarkupKind::Markdown,
            value: text,
        }),
        range: Some(document.range(meaning.bytes)),
    })
}

pub fn definition(
    editor: &mut Editor,
    params: GotoDefinitionParams,
) -> Option<GotoDefinitionResponse> {
    let asked = params.text_document_position_params;
    let at = editor.find(&asked.text_document.uri)?;
    let offset = editor.documents[at].offset(asked.position);
    let span = {
        let (modelica, path) = editor.modelica(at)?;
        modelica.definition_at(path, offset)?
    };
    let location = editor.location(&editor.documents[at], span.source(), span.range());
    location.map(GotoDefinitionResponse::Scalar)
}

pub fn inlay_hints(editor: &mut Editor, params: InlayHintParams) -> Option<Vec<InlayHint>> {
    let at = editor.find(&params.text_document.uri)?;
    infer(editor, at);
    let document = &editor.documents[at];
    let bytes = document.bytes(params.range);
    let shown = document.inferred.iter().flatten();
    let shown = shown.filter(|own| (bytes.start..=bytes.end).contains(&own.name.range().end));
    let hint = |own: &Inferred| InlayHint {
        position: document.range(own.name.range()).end,
        label: InlayHintLabel::String(format!(": {}", own.unit)),
        kind: Some(InlayHintKind::TYPE),
        text_edits: None,
        tooltip: None,
        padding_left: None,
        padding_right: None,
        data: None,
    };
    Some(shown.map(hint).collect())
}

/// Brings the inferred units of a document up to date.
pub fn infer(editor: &mut Editor, at: usize) {
    if editor.documents[at].inferred.is_none() {
        let inferred = editor
            .modelica(at)
            .map(|(modelica, path)| modelica.inferred_in(path));
        editor.documents[at].inferred = Some(inferred.unwrap_or_default());
    }
}
