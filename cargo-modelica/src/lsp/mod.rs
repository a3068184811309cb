//! `cargo modelica lsp`: a language server on standard input and output.
//!
//! `server` takes messages in turn, `editor` holds the open documents and a session for each of
//! their folders, and `features` and `actions` answer the requests.

mod actions;
mod document;
mod editor;
mod features;
mod folder;
mod position;
mod server;
mod uri;

use std::io;
use std::process::ExitCode;
use std::sync::mpsc;

use lsp_server::Message;
use unitcheck_cli::{Setup, fail, status};
use unitcheck_driver::{Environment, Request};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    setup: Setup,

    /// Some clients pass this; there is no other transport
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn run(args: &Args) -> ExitCode {
    let environment = Environment::of_process();
    let absolute = |path: &std::path::PathBuf| environment.files.absolute(path);
    let request = Request {
        config: args.setup.config.as_ref().map(absolute),
        libraries: args.setup.libraries.iter().map(absolute).collect(),
        beyond_default_members: true,
        // An editor must not wait for the network.
        cargo_flags: vec!["--offline".into()],
        ..Request::default()
    };
    // Unbounded, so that the server sees all that has piled up during a check.
    let (sender, inbox) = mpsc::channel();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(message) = Message::read(&mut input).transpose() {
            match message.map(|message| sender.send(message)) {
                Ok(Ok(())) => {}
                Ok(Err(_)) => return,
                Err(error) => return status(format_args!("error: {error}")),
            }
        }
    });
    match server::serve(inbox, &mut io::stdout().lock(), request, environment) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => fail(format_args!("cannot answer the editor: {error}")),
    }
}
