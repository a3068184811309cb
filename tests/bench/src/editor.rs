//! The language server in Buildings: the time from an edit to its findings, and memory over edits.

use std::fs;
use std::io::BufReader;
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;

use lsp_server::{Message, Notification, Request};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use crate::{Bench, Result, Row, Table, speed, verdict};

const FILES: usize = 100;
const EDITS_PER_FILE: usize = 4;
const WARM_UP_EDITS: usize = 100;
const EDITS: usize = 1000;
/// It goes before a model's equations, and gives one finding.
const SLIP: &str = "\npublic Real slip(unit=\"m\") = time;";
const EQUATIONS: &str = "\nequation\n";

pub fn run(bench: &Bench) -> Table {
    let mut table = Table::new(&["In the editor", "unitcheck", "Against", "Ratio", "Target"]);
    match (&bench.args.msl, &bench.args.buildings) {
        _ if !bench.wants(Row::Editor) => {}
        (Some(msl), Some(folder)) => match rows(bench, &folder.join("Buildings"), msl) {
            Ok([time, memory]) => {
                table.row("from an edit in Buildings to its findings", Ok(time));
                table.row("memory after 1,000 more edits", Ok(memory));
            }
            Err(error) => table.row("Buildings", Err(error)),
        },
        _ => eprintln!("skipped: editor needs --msl and --buildings"),
    }
    table
}

fn rows(bench: &Bench, library: &Path, msl: &Path) -> Result<[Vec<String>; 2]> {
    let whole = bench.measure(
        bench
            .tool("cargo-modelica")?
            .arg(library)
            .arg("--lib")
            .arg(msl),
    )?;
    let is_model =
        |text: &String| text.contains("\nmodel ") && text.matches(EQUATIONS).count() == 1;
    let models = speed::files(library, &["mo"]).into_iter();
    let models: Vec<_> = models
        .filter_map(|path| {
            Some((
                uri(&path).ok()?,
                fs::read_to_string(path).ok().filter(is_model)?,
            ))
        })
        .collect();
    let mut server = Server::start(bench, library, msl)?;
    let mut times = Vec::new();
    for (uri, text) in models.iter().step_by(models.len().div_ceil(FILES).max(1)) {
        let each = server.edit(uri, text, EDITS_PER_FILE)?;
        times.extend(each.into_iter().map(|seconds| (seconds, uri, text)));
    }
    times.sort_by(|a, b| a.0.total_cmp(&b.0));
    let &(median, uri, text) = times.get(times.len() / 2).ok_or("no model to edit")?;
    let (ninth, share) = (times[times.len() * 9 / 10].0, whole.seconds / median);
    server.edit(uri, text, WARM_UP_EDITS)?;
    let before = server.megabytes()?;
    server.edit(uri, text, EDITS)?;
    let after = server.megabytes()?;
    let time = vec![
        format!("median {median:.3} s, 9 in 10 within {ninth:.3} s"),
        format!("a whole check: {:.2} s", whole.seconds),
        format!("1/{share:.0} of its time"),
        verdict("at most 1/30", Some(share >= 30.0)),
    ];
    let memory = vec![
        format!("{after:.0} MB"),
        format!("before them: {before:.0} MB"),
        format!("{:.2} times", after / before),
        verdict("no growth beyond 5%", Some(after <= 1.05 * before)),
    ];
    Ok([time, memory])
}

fn uri(path: &Path) -> Result<String> {
    let path = std::path::absolute(path)?.display().to_string();
    let path = utf8_percent_encode(&path, NON_ALPHANUMERIC).to_string();
    Ok(format!("file://{}", path.replace("%2F", "/")))
}

struct Server {
    process: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Server {
    fn start(bench: &Bench, folder: &Path, msl: &Path) -> Result<Self> {
        let mut process = Command::new(bench.tool("cargo-modelica")?.get_program())
            .args(["lsp", "--lib"])
            .arg(msl)
            .env_remove("MODELICAPATH")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let mut input = process.stdin.take().ok_or("no input")?;
        let output = BufReader::new(process.stdout.take().ok_or("no output")?);
        let params = json!({"rootUri": uri(folder)?, "capabilities": {}});
        Message::from(Request::new(1.into(), "initialize".into(), params)).write(&mut input)?;
        let mut server = Self {
            process,
            input,
            output,
        };
        server.tell("initialized", json!({}))?;
        Ok(server)
    }

    fn tell(&mut self, method: &str, params: Value) -> Result<()> {
        Ok(Message::from(Notification::new(method.into(), params)).write(&mut self.input)?)
    }

    /// Waits for the findings of this version, and says whether the slip is among them.
    fn finds_slip(&mut self, version: usize) -> Result<bool> {
        loop {
            if let Message::Notification(told) =
                Message::read(&mut self.output)?.ok_or("the server ended")?
                && told.params["version"] == version
            {
                return Ok(told.params["diagnostics"].to_string().contains("`slip`"));
            }
        }
    }

    /// Opens a file, puts the slip in and takes it out by turns, and gives the seconds of each edit.
    fn edit(&mut self, uri: &str, text: &str, count: usize) -> Result<Vec<f64>> {
        let item = json!({"uri": uri, "languageId": "modelica", "version": 0, "text": text});
        self.tell("textDocument/didOpen", json!({"textDocument": item}))?;
        self.finds_slip(0)?;
        let texts = [
            text.to_owned(),
            text.replace(EQUATIONS, &format!("{SLIP}{EQUATIONS}")),
        ];
        let mut times = Vec::new();
        for version in 1..=count {
            let (document, start) = (json!({"uri": uri, "version": version}), Instant::now());
            let change =
                json!({"textDocument": document, "contentChanges": [{"text": texts[version % 2]}]});
            self.tell("textDocument/didChange", change)?;
            if self.finds_slip(version)? != (version % 2 == 1) {
                return Err(format!("the findings of {uri} do not follow its text").into());
            }
            times.push(start.elapsed().as_secs_f64());
        }
        self.tell(
            "textDocument/didClose",
            json!({"textDocument": {"uri": uri}}),
        )?;
        Ok(times)
    }

    /// What is resident now. Only Linux tells.
    fn megabytes(&self) -> Result<f64> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.process.id()))?;
        let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
        let kibibytes: f64 = line
            .ok_or("no VmRSS")?
            .trim_end_matches("kB")
            .trim()
            .parse()?;
        Ok(kibibytes * 1024.0 / 1e6)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
