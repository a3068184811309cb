//! What the child tells the parent: a file of lines, each a word and its argument.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

const FILE: &str = "record";

pub enum Ending {
    Done,
    /// The binary could not be run, or refused a call.
    Failed(String),
    /// Unpacking the FMU met this limit.
    Beyond(String),
}

/// The values of a plan's states and derivatives at one time.
pub struct Sample {
    pub time: f64,
    pub values: Vec<f64>,
}

#[derive(Default)]
pub struct Record {
    /// What the binary was last asked to do, as in "crashed while stepping".
    pub call: Option<String>,
    pub starts: Vec<f64>,
    /// Runs of samples, each with one step size.
    pub runs: Vec<Vec<Sample>>,
    pub ending: Option<Ending>,
}

impl Record {
    pub fn read(folder: &Path) -> io::Result<Self> {
        let mut record = Self::default();
        let text = fs::read_to_string(folder.join(FILE))?;
        // A line without its end was cut off by a crash.
        for line in text
            .split_inclusive('\n')
            .filter_map(|line| line.strip_suffix('\n'))
        {
            let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
            let mut numbers = rest
                .split_whitespace()
                .map(|number| number.parse().unwrap_or(f64::NAN));
            match (word, record.runs.last_mut()) {
                ("call", _) => record.call = Some(rest.to_owned()),
                ("starts", _) => record.starts = numbers.collect(),
                ("run", _) => record.runs.push(Vec::new()),
                ("sample", Some(run)) => {
                    run.push(Sample {
                        time: numbers.next().unwrap_or(f64::NAN),
                        values: numbers.collect(),
                    });
                }
                ("failed", _) => record.ending = Some(Ending::Failed(rest.to_owned())),
                ("beyond", _) => record.ending = Some(Ending::Beyond(rest.to_owned())),
                ("done", _) => record.ending = Some(Ending::Done),
                _ => {}
            }
        }
        Ok(record)
    }
}

/// Writes each line at once, as the process may end at any time.
pub struct Recorder(File);

impl Recorder {
    pub fn create(folder: &Path) -> io::Result<Self> {
        File::create(folder.join(FILE)).map(Self)
    }

    fn line(&self, word: &str, rest: &str) -> io::Result<()> {
        (&self.0).write_all(format!("{word} {}\n", rest.replace('\n', " ")).as_bytes())
    }

    fn numbers<'a>(&self, word: &str, numbers: impl Iterator<Item = &'a f64>) -> io::Result<()> {
        self.line(
            word,
            &numbers
                .map(|number| format!("{number:e}"))
                .collect::<Vec<_>>()
                .join(" "),
        )
    }

    pub fn call(&self, doing: &str) -> io::Result<()> {
        self.line("call", doing)
    }

    pub fn starts(&self, values: &[f64]) -> io::Result<()> {
        self.numbers("starts", values.iter())
    }

    pub fn run(&self) -> io::Result<()> {
        self.line("run", "")
    }

    pub fn sample(&self, time: f64, values: &[f64]) -> io::Result<()> {
        self.numbers("sample", [time].iter().chain(values))
    }

    pub fn end(&self, ending: &Ending) -> io::Result<()> {
        match ending {
            Ending::Done => self.line("done", ""),
            Ending::Failed(cause) => self.line("failed", cause),
            Ending::Beyond(limit) => self.line("beyond", limit),
        }
    }
}
