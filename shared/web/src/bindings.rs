//! What `page/worker.js` calls, and what it is asked for. `page/types.d.ts` has the other side.

use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use serde::Deserialize;
use unitcheck_report::{Abort, Overseer, Progress};
use wasm_bindgen::prelude::*;

use crate::{Picked, Selection};

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    /// Fills the buffer, or gives the reason why it cannot.
    fn read(file: usize, position: f64, buffer: &mut [u8]) -> Option<String>;
    fn write(position: f64, bytes: &[u8]);
    fn progress(done: usize, total: usize);
    /// Gives the cause, if work on this subject has ended an earlier run.
    fn enter(subject: &str) -> Option<String>;
    fn leave();
    fn panicked(message: &str);
}

/// A position in a file of the browser's.
#[derive(Clone, Default)]
struct Stream {
    file: usize,
    size: u64,
    position: u64,
}

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = (self.size.saturating_sub(self.position)).min(buffer.len() as u64);
        let buffer = &mut buffer[..count as usize];
        if let Some(cause) = read(self.file, self.position as f64, buffer) {
            return Err(io::Error::other(cause));
        }
        self.position += count;
        Ok(buffer.len())
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        write(self.position as f64, bytes);
        self.position += bytes.len() as u64;
        self.size = self.size.max(self.position);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Stream {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(step) => self.size.checked_add_signed(step),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

struct Worker;

impl Overseer for Worker {
    fn enter(&self, subject: &str) -> Result<(), Abort> {
        enter(subject).map_or(Ok(()), |cause| {
            Err(match cause.as_str() {
                "stack" => Abort::Stack,
                "memory" => Abort::Memory,
                _ => Abort::Panic(cause),
            })
        })
    }

    fn leave(&self) {
        leave();
    }
}

#[derive(Deserialize)]
struct Listed {
    path: PathBuf,
    size: u64,
}

/// Each output goes to the host's `write`, since it may not fit in this program's memory.
#[wasm_bindgen]
pub struct Check(crate::Check);

#[wasm_bindgen]
impl Check {
    /// `files` is a list in JSON, which starts with this many `inputs`. The rest are libraries.
    #[wasm_bindgen(constructor)]
    pub fn new(files: &str, inputs: usize) -> Result<Self, JsError> {
        std::panic::set_hook(Box::new(|panic| {
            panicked(panic.payload_as_str().unwrap_or("no message"));
        }));
        unitcheck_report::oversee(&Worker);
        let pick = |(file, Listed { path, size })| Picked {
            path,
            size,
            reader: Stream {
                file,
                size,
                position: 0,
            },
        };
        let files: Vec<Listed> = serde_json::from_str(files)?;
        let files: Vec<_> = files.into_iter().enumerate().map(pick).collect();
        let (inputs, libraries) = files.split_at(inputs);
        let selection = Selection::new(inputs, libraries);
        let progress = Progress::observed(progress);
        Ok(Self(crate::Check::new(selection, &progress)))
    }

    pub fn summary(&self) -> String {
        self.0.summary()
    }

    pub fn html(&self) -> Result<(), JsError> {
        to_host(|out| Ok(self.0.html(out)?))
    }

    pub fn json(&self) -> Result<(), JsError> {
        to_host(|out| Ok(self.0.json(out)?))
    }

    /// The repairable files, in JSON.
    pub fn repairs(&mut self) -> Result<String, JsError> {
        Ok(serde_json::to_string(&self.0.find_repairs())?)
    }

    pub fn copy(&self, path: &str) -> Result<(), JsError> {
        to_host(|out| (self.0.write_copy(Path::new(path), out)).map_err(|e| JsError::new(&e)))
    }
}

fn to_host(
    work: impl FnOnce(&mut BufWriter<Stream>) -> Result<(), JsError>,
) -> Result<(), JsError> {
    let mut out = BufWriter::with_capacity(1 << 16, Stream::default());
    work(&mut out)?;
    Ok(out.flush()?)
}
