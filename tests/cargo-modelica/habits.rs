//! What users expect of a Cargo command: colours, quiet, watching, pipes and completions.

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::sync::mpsc;
use std::time::Duration;

use crate::support::{Run, Sandbox, faulty_model};

fn project() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("A.mo", faulty_model("A"));
    sandbox
}

#[test]
fn colours_follow_the_flag_and_the_environment() {
    let sandbox = project();
    let is_coloured = |flags: &str, variables: &[(&str, &str)]| {
        let mut command = sandbox.command(&format!("check {flags}"));
        let run = Run::of(command.envs(variables.iter().copied()));
        run.stdout.contains('\x1b')
    };
    let (force, no) = (("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1"));
    assert!(!is_coloured("", &[]));
    assert!(is_coloured("", &[force]));
    assert!(is_coloured("", &[("CARGO_TERM_COLOR", "always")]));
    assert!(!is_coloured("", &[force, no]));
    assert!(is_coloured("--color always", &[no]));
    assert!(!is_coloured("--color never", &[force]));
}

#[test]
fn quiet_keeps_the_findings_and_drops_the_summary() {
    let sandbox = project();
    let (usual, quiet) = (sandbox.run("check"), sandbox.run("check --quiet"));
    let summary = usual.stdout.strip_prefix(&quiet.stdout).unwrap();
    assert!(quiet.stdout.starts_with("error[unit-mismatch]"));
    assert!(
        summary
            .lines()
            .last()
            .unwrap()
            .starts_with("inconsistent: 1 error, 0 warnings;")
    );
    assert!(!quiet.stdout.contains("--fix"));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let sandbox = project();
    for (arguments, status) in [
        ("check", 1),
        ("check --format json", 1),
        ("check --format html", 1),
        ("check --watch", 1),
        ("explain", 0),
        ("completions bash", 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::of(sandbox.command(arguments).stdout(writer));
        assert_eq!(
            (run.status, run.stderr.as_str()),
            (status, ""),
            "{arguments}"
        );
    }
}

#[test]
fn watch_checks_again_after_a_change_a_new_file_and_a_mended_configuration() {
    let sandbox = project();
    let mut command = sandbox.command("check --watch");
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let (sender, summaries) = mpsc::channel();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines();
    std::thread::spawn(move || {
        let mut summaries = lines
            .map_while(Result::ok)
            .filter(|l| l.contains("; checked "));
        summaries.try_for_each(|line| sender.send(line))
    });
    let errors = || {
        let line = summaries.recv_timeout(Duration::from_secs(60)).ok()?;
        line.split(' ').nth(1)?.parse::<usize>().ok()
    };
    let mut seen = vec![errors()];
    for (path, text) in [
        ("A.mo", "model A end A;".to_owned()),
        ("more/B.mo", faulty_model("B") + &faulty_model("C")),
        ("unitcheck.toml", "exclud = ['more']".to_owned()),
        ("unitcheck.toml", "exclude = ['more']".to_owned()),
    ] {
        sandbox.write(path, text);
        seen.push(errors());
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(seen, [1, 0, 2, 1, 0].map(Some));
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        let run = Sandbox::new().run(&format!("completions {shell}"));
        assert!(
            run.stdout.contains("manifest-path") && run.status == 0,
            "{shell}"
        );
    }
}
