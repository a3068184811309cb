//! An editor, as far as the tests need one.

use std::collections::HashMap;
use std::io::BufReader;
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use lsp_server::Message;
use serde_json::{Value, json};

use crate::support::Sandbox;

pub struct Client {
    server: Child,
    inbox: Receiver<Value>,
    root: String,
    is_utf8: bool,
    /// Each open file's version and text.
    open: HashMap<String, (i32, String)>,
    /// What was last published, by URI.
    shown: HashMap<String, Value>,
}

impl Client {
    pub fn start(sandbox: &Sandbox) -> Self {
        Self::with(sandbox, "", Some(""), "utf-16")
    }

    /// `folder` is the workspace folder, inside the sandbox.
    pub fn with(sandbox: &Sandbox, arguments: &str, folder: Option<&str>, encoding: &str) -> Self {
        let mut command = sandbox.command(&format!("lsp {arguments}"));
        let mut server = (command.stdin(Stdio::piped()).stdout(Stdio::piped()))
            .spawn()
            .unwrap();
        let (mut output, (sender, inbox)) =
            (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            while let Ok(Some(message)) = Message::read(&mut output) {
                let _ = sender.send(json!(message));
            }
        });
        let root = sandbox.path("").display().to_string().replace('\\', "/");
        let mut client = Self {
            server,
            inbox,
            root: format!("file:///{}", root.trim_start_matches('/')),
            is_utf8: encoding == "utf-8",
            open: HashMap::new(),
            shown: HashMap::new(),
        };
        let folders = folder.map(|name| json!([{"uri": client.uri(name), "name": name}]));
        let capabilities = json!({"general": {"positionEncodings": [encoding]}});
        let params = json!({"workspaceFolders": folders, "capabilities": capabilities});
        let answer = client.ask("initialize", params);
        assert_eq!(answer["capabilities"]["positionEncoding"], encoding);
        client.tell("initialized", json!({}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        match name.starts_with("untitled:") {
            true => name.to_owned(),
            false => format!(
                "{}{}",
                self.root,
                name.replace(' ', "%20").replace('ü', "%C3%BC")
            ),
        }
    }

    pub fn tell(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    fn send(&mut self, message: Value) {
        let message: Message = serde_json::from_value(message).unwrap();
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn receive(&mut self) -> Value {
        let message = self.inbox.recv_timeout(Duration::from_secs(60));
        let message = message.unwrap_or_else(|error| panic!("{error}; shown: {:#?}", self.shown));
        if message["method"] == "textDocument/publishDiagnostics" {
            let params = message["params"].clone();
            self.shown
                .insert(params["uri"].as_str().unwrap().into(), params);
        }
        message
    }

    /// The result, or else the error.
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(json!({"id": 1, "method": method, "params": params}));
        loop {
            let message = self.receive();
            if let Some(answer) = message.get("result").or(message.get("error")) {
                return answer.clone();
            }
        }
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.open.insert(name.into(), (1, text.into()));
        let item = json!({"uri": self.uri(name), "languageId": "", "version": 1, "text": text});
        self.tell("textDocument/didOpen", json!({"textDocument": item}));
    }

    pub fn close(&mut self, name: &str) {
        self.open.remove(name);
        self.tell(
            "textDocument/didClose",
            json!({"textDocument": {"uri": self.uri(name)}}),
        );
    }

    pub fn text(&self, name: &str) -> &str {
        &self.open[name].1
    }

    /// The range of the first `part` in an open file.
    pub fn range(&self, name: &str, part: &str) -> Value {
        let start = self.text(name).find(part).unwrap();
        json!({"start": self.position(name, start), "end": self.position(name, start + part.len())})
    }

    fn position(&self, name: &str, offset: usize) -> Value {
        let before = &self.text(name)[..offset];
        let line = before.rsplit('\n').next().unwrap();
        let column = if self.is_utf8 {
            line.len()
        } else {
            line.encode_utf16().count()
        };
        json!({"line": before.matches('\n').count(), "character": column})
    }

    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let edit = json!({"range": self.range(name, old), "newText": new});
        self.edit(name, &edit);
    }

    /// Makes a `TextEdit`, and tells the server.
    pub fn edit(&mut self, name: &str, edit: &Value) {
        let [start, end] = ["start", "end"].map(|end| {
            let text = self.text(name);
            let mut offsets = (0..=text.len()).filter(|&at| text.is_char_boundary(at));
            offsets
                .find(|&at| self.position(name, at) == edit["range"][end])
                .unwrap()
        });
        let (uri, (version, text)) = (self.uri(name), self.open.get_mut(name).unwrap());
        text.replace_range(start..end, edit["newText"].as_str().unwrap());
        *version += 1;
        let params = json!({
            "textDocument": {"uri": uri, "version": version},
            "contentChanges": [{"range": edit["range"], "text": edit["newText"]}],
        });
        self.tell("textDocument/didChange", params);
    }

    /// Waits until the file's present version has findings of these codes, and gives them.
    pub fn expect(&mut self, name: &str, codes: &[&str]) -> Vec<Value> {
        let version = json!(self.open.get(name).map(|(version, _)| version));
        loop {
            if let Some(shown) = self.shown.get(&self.uri(name)) {
                let findings = shown["diagnostics"].as_array().unwrap();
                if shown["version"] == version && findings.iter().map(|own| &own["code"]).eq(codes)
                {
                    return findings.clone();
                }
            }
            self.receive();
        }
    }

    /// A request at the `^` in `marked`, which is a part of the file without it.
    pub fn ask_at(&mut self, method: &str, name: &str, marked: &str) -> Value {
        let offset =
            self.text(name).find(&marked.replace('^', "")).unwrap() + marked.find('^').unwrap();
        let position = self.position(name, offset);
        let params = json!({
            "textDocument": {"uri": self.uri(name)},
            "position": position,
            "range": {"start": position, "end": position},
            "context": {"diagnostics": []},
        });
        self.ask(&format!("textDocument/{method}"), params)
    }

    /// Takes the action whose title starts so.
    pub fn act(&mut self, name: &str, marked: &str, title: &str) {
        let actions = self.ask_at("codeAction", name, marked);
        let is_meant = |action: &&Value| action["title"].as_str().unwrap().starts_with(title);
        let action = actions.as_array().unwrap().iter().find(is_meant);
        let action = action.unwrap_or_else(|| panic!("no `{title}` in {actions:#}"));
        let edits = action["edit"]["changes"][self.uri(name)]
            .as_array()
            .unwrap();
        edits.iter().rev().for_each(|edit| self.edit(name, edit));
    }

    pub fn exit_status(&mut self) -> Option<i32> {
        self.tell("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
