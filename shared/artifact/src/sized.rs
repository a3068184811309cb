//! Reads a document whose size is claimed in advance.

use std::io::{self, Read};
use std::sync::{Mutex, mpsc};

use crate::{Cause, limits};

/// Reads a document of a known size, and never more than that.
pub(crate) fn read_sized(mut reader: impl Read, size: u64) -> Result<Vec<u8>, Cause> {
    if size > limits::XML_BYTES {
        return Err(Cause::XmlTooLarge);
    }
    let mut bytes = bytemuck::try_zeroed_vec(size as usize + 1)
        .map_err(|()| Cause::Other(format!("there is no memory for its {size} bytes")))?;

    let length = fill_in_shares(&mut reader, &mut bytes)?;
    if length as u64 > size {
        return Err(Cause::Overflowing(size));
    }
    bytes.truncate(length);
    Ok(bytes)
}

/// The first write to each page of a large buffer costs as much as inflating into it, so a
/// second thread does that a little ahead. Gives the number of bytes read.
fn fill_in_shares(reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    const PAGE: usize = 4096;
    const SHARE: usize = 1 << 19;
    if buffer.len() < 8 * SHARE {
        return fill(reader, buffer);
    }
    let shares = Mutex::new(buffer.chunks_mut(SHARE));
    let next = || shares.lock().ok()?.next();
    std::thread::scope(|scope| {
        // The size is only claimed so far, so it stays a few shares ahead and no more.
        let (sender, touched) = mpsc::sync_channel(4);
        let touch = move || {
            while let Some(share) = next() {
                share.iter_mut().step_by(PAGE).for_each(|byte| *byte = 1);
                if sender.send(share).is_err() {
                    return;
                }
            }
        };
        // If no thread can be had, the shares come untouched.
        let _ = std::thread::Builder::new().spawn_scoped(scope, touch);
        let mut length = 0;
        for share in touched.into_iter().chain(std::iter::from_fn(next)) {
            let read = fill(reader, share)?;
            length += read;
            if read < share.len() {
                break;
            }
        }
        Ok(length)
    })
}

/// Reads until the buffer is full or the reader ends.
fn fill(reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    let mut length = 0;
    while length < buffer.len() {
        match reader.read(&mut buffer[length..]) {
            Ok(0) => break,
            Ok(read) => length += read,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(length)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_document_is_read_whole_whatever_size_it_claims() {
        let length = 9 << 19;
        let document: Vec<u8> = (0..length).map(|at| (at % 251) as u8).collect();
        for claimed in [length, length + 1, 3 * length] {
            assert!(read_sized(&document[..], claimed).unwrap() == document);
        }
        let overflow = read_sized(&document[..], length - 1);
        assert!(matches!(overflow, Err(Cause::Overflowing(_))));
    }
}
