//! A child's pipes. Each has a thread, which moves one piece when script asks for it.

use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, Sender, channel};

use rvst_protocol::Error;
use rvst_protocol::services::processes::{Pipe, ProcessEvent};

use crate::system_error::describe;

/// What a pipe holds on Linux.
const PIECE_BYTES: usize = 64 << 10;

fn in_thread(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    std::thread::Builder::new().name("rvst-pipe".to_owned()).spawn(work).map(drop)
}

pub(super) struct Reader {
    requests: Sender<()>,
    pieces: Receiver<Vec<u8>>,
}

impl Reader {
    pub(super) fn start(
        mut source: impl Read + Send + 'static,
        pipe: Pipe,
        tell: impl Fn(ProcessEvent) + Send + 'static,
    ) -> io::Result<Self> {
        let ((requests, asked), (read, pieces)) = (channel(), channel());
        in_thread(move || {
            for () in asked {
                let mut piece = vec![0; PIECE_BYTES];
                let length = loop {
                    match source.read(&mut piece) {
                        Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                        outcome => break outcome.unwrap_or(0),
                    }
                };
                piece.truncate(length);
                if read.send(piece).is_ok() {
                    tell(ProcessEvent::Output(pipe));
                }
            }
        })?;
        Ok(Self { requests, pieces })
    }

    pub(super) fn ask(&self) {
        let _ = self.requests.send(());
    }

    pub(super) fn take(&self) -> Vec<u8> {
        self.pieces.try_recv().unwrap_or_default()
    }
}

/// Dropping it closes the pipe, once all is written.
pub(super) struct Writer(Sender<Vec<u8>>);

impl Writer {
    pub(super) fn start(
        mut sink: impl Write + Send + 'static,
        tell: impl Fn(ProcessEvent) + Send + 'static,
    ) -> io::Result<Self> {
        let (queue, queued) = channel::<Vec<u8>>();
        in_thread(move || {
            for piece in queued {
                tell(ProcessEvent::Written(sink.write_all(&piece).err().as_ref().map(write_error)));
            }
        })?;
        Ok(Self(queue))
    }

    pub(super) fn queue(&self, bytes: &[u8]) {
        let _ = self.0.send(bytes.to_vec());
    }
}

pub(super) fn write_error(error: &io::Error) -> Error {
    describe(error, "write to", Path::new("the child's input"))
}
