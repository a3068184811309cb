//! Takes the editor's messages in turn, and checks documents while none is waiting.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::request::{self as asked, Request as _};
use lsp_types::{InitializeParams, PublishDiagnosticsParams, Uri, WorkspaceFolder};
use serde_json::{Value, from_value, json};
use unitcheck_cli::status;
use unitcheck_driver::Environment;
use unitcheck_report::{Span, guarded};

use super::editor::Editor;
use super::position::Columns;
use super::{actions, features};

const PAUSE: Duration = Duration::from_millis(500);
/// In a large tree, the pause between two looks at the disk is this many times as long as one.
const PAUSE_PER_LOOK: u32 = 50;

type Answer = Result<Value, (ErrorCode, String)>;

struct Server<'a> {
    inbox: Receiver<Message>,
    waiting: VecDeque<Message>,
    out: &'a mut dyn Write,
    editor: Editor,
    /// How often the editor was told to ask for hints again; `None` if it cannot be told.
    refreshes: Option<i32>,
    /// A document was checked again that had not changed itself.
    has_stale_hints: bool,
    is_shut_down: bool,
}

/// Returns whether the editor said `shutdown` before it left.
pub fn serve(
    inbox: Receiver<Message>,
    mut out: &mut dyn Write,
    request: unitcheck_driver::Request,
    environment: Environment,
) -> io::Result<bool> {
    let (id, params) = loop {
        let (id, code, message) = match inbox.recv() {
            Ok(Message::Request(first)) if first.method == asked::Initialize::METHOD => {
                match from_value::<InitializeParams>(first.params) {
                    Ok(params) => break (first.id, params),
                    Err(error) => (first.id, ErrorCode::InvalidParams, error.to_string()),
                }
            }
            Ok(Message::Request(early)) => {
                (early.id, ErrorCode::ServerNotInitialized, early.method)
            }
            Ok(message) if !is_exit(&message) => continue,
            _ => return Ok(false),
        };
        Message::from(Response::new_err(id, code as i32, message)).write(&mut out)?;
    };
    let general = params.capabilities.general.unwrap_or_default();
    let offered = general.position_encodings.unwrap_or_default();
    let (columns, encoding) = match offered.iter().any(|kind| kind.as_str() == "utf-8") {
        true => (Columns::Utf8, "utf-8"),
        false => (Columns::Utf16, "utf-16"),
    };
    let mut editor = Editor::new(columns, request, environment);
    #[allow(deprecated, reason = "some editors name their folder in no other way")]
    let roots = params
        .workspace_folders
        .map_or(Vec::from_iter(params.root_uri), uris);
    editor.change_roots(&roots, &[]);
    let hints = params
        .capabilities
        .workspace
        .and_then(|can| can.inlay_hint?.refresh_support);
    let mut server = Server {
        inbox,
        waiting: VecDeque::new(),
        out,
        editor,
        refreshes: (hints == Some(true)).then_some(0),
        has_stale_hints: false,
        is_shut_down: false,
    };
    server.send(Response::new_ok(id, capabilities(encoding)))?;
    server.run()?;
    Ok(server.is_shut_down)
}

fn capabilities(encoding: &str) -> Value {
    json!({
        "serverInfo": {"name": "unitcheck", "version": env!("CARGO_PKG_VERSION")},
        "capabilities": {
            "positionEncoding": encoding,
            "textDocumentSync": {
                "openClose": true,
                "change": lsp_types::TextDocumentSyncKind::INCREMENTAL,
                "save": true,
            },
            "hoverProvider": true,
            "definitionProvider": true,
            "inlayHintProvider": true,
            "codeActionProvider": {"codeActionKinds": ["quickfix"]},
            "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
        },
    })
}

impl Server<'_> {
    fn run(&mut self) -> io::Result<()> {
        let mut pause = PAUSE;
        loop {
            self.waiting.extend(self.inbox.try_iter());
            match self.waiting.pop_front() {
                Some(message) if is_exit(&message) => return Ok(()),
                Some(Message::Request(request)) => self.answer(request)?,
                Some(Message::Notification(notification)) => self.heed(notification)?,
                Some(Message::Response(_)) => {}
                None if !self.is_shut_down && self.work()? => {}
                None => match self.inbox.recv_timeout(pause) {
                    Ok(message) => self.waiting.push_back(message),
                    Err(RecvTimeoutError::Disconnected) => return Ok(()),
                    Err(RecvTimeoutError::Timeout) => {
                        let start = Instant::now();
                        self.editor.look_at_disk();
                        pause = PAUSE.max(start.elapsed() * PAUSE_PER_LOOK);
                    }
                },
            }
        }
    }

    /// Does one step toward an editor that shows the present findings. `false` if it does.
    fn work(&mut self) -> io::Result<bool> {
        for at in 0..self.editor.documents.len() {
            let document = &self.editor.documents[at];
            let Some(findings) = &document.findings else {
                let published = document.published.as_ref();
                self.has_stale_hints |= published.is_some_and(|(of, _)| *of == document.version);
                // An edit that arrives meanwhile outdates these before they are sent.
                self.editor.check(at);
                return Ok(true);
            };
            if !document.is_published {
                let convert = |finding| features::diagnostic(&self.editor, document, finding);
                let now = (document.version, findings.iter().map(convert).collect());
                let (uri, document) = (document.uri.clone(), &mut self.editor.documents[at]);
                document.is_published = true;
                if document.published.replace(now.clone()).as_ref() != Some(&now) {
                    self.publish(uri, Some(now.0), now.1)?;
                }
            }
        }
        if let (true, Some(count)) = (std::mem::take(&mut self.has_stale_hints), self.refreshes) {
            self.refreshes = Some(count.wrapping_add(1));
            let method = asked::InlayHintRefreshRequest::METHOD.into();
            self.send(Request::new(count.into(), method, ()))?;
        }
        Ok(false)
    }

    fn answer(&mut self, request: Request) -> io::Result<()> {
        let (editor, params) = (&mut self.editor, request.params.clone());
        let answer = match (objection(&request, &self.waiting), &*request.method) {
            _ if self.is_shut_down => Err((ErrorCode::InvalidRequest, "shut down".into())),
            (Some(code), _) => Err((code, "no longer wanted".into())),
            (_, asked::Shutdown::METHOD) => {
                self.is_shut_down = true;
                Ok(Value::Null)
            }
            (_, asked::HoverRequest::METHOD) => {
                call::<asked::HoverRequest>(editor, params, features::hover)
            }
            (_, asked::GotoDefinition::METHOD) => {
                call::<asked::GotoDefinition>(editor, params, features::definition)
            }
            (_, asked::InlayHintRequest::METHOD) => {
                call::<asked::InlayHintRequest>(editor, params, features::inlay_hints)
            }
            (_, asked::CodeActionRequest::METHOD) => {
                call::<asked::CodeActionRequest>(editor, params, actions::code_actions)
            }
            (_, method) => Err((ErrorCode::MethodNotFound, method.into())),
        };
        self.send(match answer {
            Ok(result) => Response::new_ok(request.id, result),
            Err((code, message)) => Response::new_err(request.id, code as i32, message),
        })
    }

    fn heed(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let (editor, mut closed) = (&mut self.editor, None);
        let heeded = caught(|| {
            match &*method {
                told::DidOpenTextDocument::METHOD => {
                    editor.open(
                        from_value::<lsp_types::DidOpenTextDocumentParams>(params)?.text_document,
                    );
                }
                told::DidChangeTextDocument::METHOD => editor.change(from_value(params)?),
                told::DidCloseTextDocument::METHOD => {
                    let params: lsp_types::DidCloseTextDocumentParams = from_value(params)?;
                    editor.close(closed.insert(params.text_document.uri));
                }
                told::DidChangeWorkspaceFolders::METHOD => {
                    let event =
                        from_value::<lsp_types::DidChangeWorkspaceFoldersParams>(params)?.event;
                    editor.change_roots(&uris(event.added), &uris(event.removed));
                }
                told::DidSaveTextDocument::METHOD | told::DidChangeWatchedFiles::METHOD => {
                    editor.look_at_disk();
                }
                _ => {}
            }
            Ok(Value::Null)
        });
        if let Err((_, message)) = heeded {
            status(format_args!("error: {method}: {message}"));
        }
        closed.map_or(Ok(()), |uri| self.publish(uri, None, Vec::new()))
    }

    fn publish(
        &mut self,
        uri: Uri,
        version: Option<i32>,
        diagnostics: Vec<lsp_types::Diagnostic>,
    ) -> io::Result<()> {
        let params = PublishDiagnosticsParams::new(uri, diagnostics, version);
        self.send(Notification::new(
            told::PublishDiagnostics::METHOD.into(),
            params,
        ))
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.out)
    }
}

/// Why a request is not worth an answer, given the messages that came after it.
fn objection(request: &Request, later: &VecDeque<Message>) -> Option<ErrorCode> {
    let document = |params: &Value| params["textDocument"]["uri"].clone();
    later.iter().find_map(|message| {
        let Message::Notification(Notification { method, params }) = message else {
            return None;
        };
        match &**method {
            told::Cancel::METHOD if params["id"] == json!(request.id) => {
                Some(ErrorCode::RequestCanceled)
            }
            told::DidChangeTextDocument::METHOD
                if document(params) == document(&request.params) =>
            {
                Some(ErrorCode::ContentModified)
            }
            _ => None,
        }
    })
}

fn call<R: asked::Request>(
    editor: &mut Editor,
    params: Value,
    handler: fn(&mut Editor, R::Params) -> R::Result,
) -> Answer {
    caught(|| serde_json::to_value(handler(editor, from_value(params)?)))
}

/// Neither a panic nor a malformed message ends the server.
fn caught(work: impl FnOnce() -> serde_json::Result<Value>) -> Answer {
    let outcome = guarded("a message", || Span::file(".", None), work);
    let answer = outcome.map_err(|bug| (ErrorCode::InternalError, bug.message))?;
    answer.map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

fn is_exit(message: &Message) -> bool {
    matches!(message, Message::Notification(own) if own.method == told::Exit::METHOD)
}

fn uris(folders: Vec<WorkspaceFolder>) -> Vec<Uri> {
    folders.into_iter().map(|folder| folder.uri).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The server's messages, when all of the editor's are waiting from the start.
    fn replies(messages: Vec<Value>) -> Vec<Value> {
        let (sender, inbox) = std::sync::mpsc::channel();
        let start = json!({"id": 0, "method": "initialize", "params": {"capabilities": {}}});
        for message in [start].into_iter().chain(messages) {
            sender.send(from_value(message).unwrap()).unwrap();
        }
        drop(sender);
        let mut out = Vec::new();
        serve(inbox, &mut out, Default::default(), Environment::default()).unwrap();
        let mut out = &out[..];
        let replies = std::iter::from_fn(|| Message::read(&mut out).unwrap());
        replies.skip(1).map(|reply| json!(reply)).collect()
    }

    #[test]
    fn only_the_newest_text_is_checked_and_asked_about() {
        let uri = "file:///nowhere/M.mo";
        let text = |unit| format!("model M Real x(unit=\"{unit}\"); end M;");
        let document =
            json!({"uri": uri, "languageId": "modelica", "version": 1, "text": text("m")});
        let hover = |id| {
            let params =
                json!({"textDocument": {"uri": uri}, "position": {"line": 0, "character": 13}});
            json!({"id": id, "method": "textDocument/hover", "params": params})
        };
        let change = json!({
            "textDocument": {"uri": uri, "version": 2},
            "contentChanges": [{"text": text("kg")}],
        });
        let [outdated, cancelled, answered, published] = &replies(vec![
            json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}),
            hover(1),
            json!({"method": "textDocument/didChange", "params": change}),
            hover(2),
            hover(3),
            json!({"method": "$/cancelRequest", "params": {"id": 2}}),
        ])[..] else {
            panic!("four messages");
        };
        assert_eq!(outdated["error"]["code"], ErrorCode::ContentModified as i32);
        assert_eq!(
            cancelled["error"]["code"],
            ErrorCode::RequestCanceled as i32
        );
        assert!(
            answered["result"].to_string().contains("`kg`"),
            "{answered}"
        );
        assert_eq!(published["params"]["version"], 2);
    }

    #[test]
    fn a_panic_is_an_error_of_one_request() {
        let (code, message) = caught(|| panic!("a bug")).unwrap_err();
        assert_eq!(code as i32, ErrorCode::InternalError as i32);
        assert!(message.ends_with("a bug"), "{message}");
    }
}
