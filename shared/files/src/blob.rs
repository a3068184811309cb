//! Random access to the bytes of a file, wherever it lies, without unpacking an archive.

use std::io::{self, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use flate2::read::DeflateDecoder;

/// How much of an inflated archive's end stays in memory. That is where its directory is, and
/// most inner archives fit whole.
const TAIL_BYTES: u64 = 16 << 20;

/// A stretch of bytes with a position of its own. Clones are cheap and independent.
#[derive(Clone)]
pub(crate) struct Blob {
    store: Arc<Store>,
    start: u64,
    length: u64,
    position: u64,
}

trait Storage: Read + Seek + Send {}

impl<T: Read + Seek + Send> Storage for T {}

enum Store {
    File(Mutex<Box<dyn Storage>>),
    Deflated {
        compressed: Blob,
        tail_start: u64,
        tail: Vec<u8>,
        stream: Box<Mutex<Inflater>>,
    },
}

struct Inflater(DeflateDecoder<Blob>);

impl Inflater {
    fn new(compressed: &Blob) -> Self {
        Self(DeflateDecoder::new(compressed.clone()))
    }

    fn skip_to(&mut self, position: u64) -> io::Result<()> {
        let gap = position - self.0.total_out();
        io::copy(&mut (&mut self.0).take(gap), &mut io::sink()).map(drop)
    }
}

impl Blob {
    pub fn new(file: impl Read + Seek + Send + 'static, length: u64) -> Self {
        Self::whole(Store::File(Mutex::new(Box::new(file))), length)
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    fn whole(store: Store, length: u64) -> Self {
        Self {
            store: Arc::new(store),
            start: 0,
            length,
            position: 0,
        }
    }

    pub fn window(&self, start: u64, length: u64) -> Self {
        let start = start.min(self.length);
        Self {
            store: Arc::clone(&self.store),
            start: self.start + start,
            length: length.min(self.length - start),
            position: 0,
        }
    }

    /// The first `length` bytes that this deflate stream inflates to.
    pub fn inflated(self, length: u64) -> io::Result<Self> {
        let tail_start = length.saturating_sub(TAIL_BYTES);
        let mut inflater = Inflater::new(&self);
        inflater.skip_to(tail_start)?;
        let mut tail = vec![0; (length - tail_start) as usize];
        inflater.0.read_exact(&mut tail)?;
        let stream = Box::new(Mutex::new(inflater));
        Ok(Self::whole(
            Store::Deflated {
                compressed: self,
                tail_start,
                tail,
                stream,
            },
            length,
        ))
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Store {
    fn read_at(&self, position: u64, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::File(file) => {
                let mut file = lock(file);
                file.seek(SeekFrom::Start(position))?;
                file.read(buffer)
            }
            Self::Deflated {
                tail_start, tail, ..
            } if position >= *tail_start => {
                (&tail[(position - tail_start) as usize..]).read(buffer)
            }
            Self::Deflated {
                compressed, stream, ..
            } => {
                let mut stream = lock(stream);
                if position < stream.0.total_out() {
                    *stream = Inflater::new(compressed);
                }
                stream.skip_to(position)?;
                stream.0.read(buffer)
            }
        }
    }
}

impl Read for Blob {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let wanted = self
            .length
            .saturating_sub(self.position)
            .min(buffer.len() as u64) as usize;
        if wanted == 0 {
            return Ok(0);
        }
        let count = self
            .store
            .read_at(self.start + self.position, &mut buffer[..wanted])?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Blob {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(step) => self.length.checked_add_signed(step),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
