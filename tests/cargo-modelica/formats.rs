//! The output formats, on real findings.

use cargo_metadata::Message;
use cargo_metadata::diagnostic::DiagnosticLevel;

use crate::support::{Sandbox, faulty_description, faulty_model, fmu};

#[test]
fn cargo_messages_are_read_by_cargos_own_types() {
    let sandbox = Sandbox::copy_of("example");
    sandbox.write("cruise/a.fmu", fmu(&faulty_description("m")));
    let run = sandbox.run("check --message-format json");
    let messages = Message::parse_stream(run.stdout.as_bytes()).map(Result::unwrap);
    let messages: Vec<Message> = messages.collect();
    let [
        Message::CompilerMessage(archive),
        Message::CompilerMessage(model),
        Message::CompilerMessage(_),
        Message::BuildFinished(finished),
    ] = messages.as_slice()
    else {
        panic!("{}", run.stdout);
    };
    assert!(!finished.success);
    assert_eq!(archive.target.name, "cruise");
    assert_eq!(archive.message.level, DiagnosticLevel::Error);
    let span = &model.message.spans[0];
    assert!(span.is_primary && span.file_name.ends_with("Legacy.mo"));
    assert_eq!((span.line_start, span.column_start), (8, 3));
    assert!(
        model
            .message
            .rendered
            .as_ref()
            .unwrap()
            .starts_with("warning[unit-mismatch]")
    );
}

#[test]
fn cargo_messages_need_no_manifest() {
    let sandbox = Sandbox::new();
    let run = sandbox
        .write("A.mo", faulty_model("A"))
        .run("check A.mo --message-format json");
    let first = Message::parse_stream(run.stdout.as_bytes()).next();
    assert!(matches!(first, Some(Ok(Message::CompilerMessage(_)))));
}

#[test]
fn every_line_ending_gives_the_same_report() {
    let report = |ending: &str| {
        let (sandbox, text) = (Sandbox::new(), faulty_model("A").replace("  ", "\t"));
        sandbox.write("A.mo", text.replace('\n', ending));
        sandbox.write("b.xml", faulty_description("m").replace('\n', ending));
        (sandbox.run("check").stdout, sandbox.check("").stdout)
    };
    let plain = report("\n");
    assert!(plain.0.contains("A.mo:3:") && plain.0.contains("b.xml:2:"));
    assert_eq!(plain, report("\r\n"));
    assert_eq!(plain, report("\r"));
}
