//! gzip and deflate, for the compression streams.

use std::collections::HashMap;
use std::io::{self, ErrorKind, Write};
use std::mem::take;
use std::sync::Arc;

use flate2::write::{DeflateEncoder, GzDecoder, GzEncoder, ZlibEncoder};
use flate2::{Decompress, FlushDecompress, Status};
use rvst_protocol::services::compression::{self as protocol, CompressionFormat};
use rvst_protocol::{Bytes, Error, Result, ServiceId};

use crate::{Client, Connection, Service};

/// Serves `CompressionStream` and `DecompressionStream`.
pub struct Compression;

impl Service for Compression {
    fn id(&self) -> ServiceId {
        ServiceId::Compression
    }

    fn connect(self: Arc<Self>, _: Arc<dyn Client>) -> Connection {
        let mut server = Server::default();
        Box::new(move |call| protocol::dispatch(&mut server, call))
    }
}

/// It takes no more once the packed data has ended.
trait Coder: Write {
    fn take_output(&mut self) -> io::Result<Vec<u8>>;
    fn end(self: Box<Self>) -> io::Result<Vec<u8>>;
}

macro_rules! encoders {
    ($($type:ident),+) => {$(
        impl Coder for $type<Vec<u8>> {
            fn take_output(&mut self) -> io::Result<Vec<u8>> {
                Ok(take(self.get_mut()))
            }

            fn end(self: Box<Self>) -> io::Result<Vec<u8>> {
                self.finish()
            }
        }
    )+};
}

encoders!(GzEncoder, ZlibEncoder, DeflateEncoder);

impl Coder for GzDecoder<Vec<u8>> {
    fn take_output(&mut self) -> io::Result<Vec<u8>> {
        self.flush().map(|()| take(self.get_mut()))
    }

    fn end(self: Box<Self>) -> io::Result<Vec<u8>> {
        self.finish()
    }
}

/// flate2's own writers for deflate do not notice input that is cut short.
struct Inflater {
    state: Decompress,
    output: Vec<u8>,
    has_ended: bool,
}

impl Write for Inflater {
    fn write(&mut self, input: &[u8]) -> io::Result<usize> {
        let (start, mut used) = (self.state.total_in(), 0);
        while !self.has_ended {
            self.output.reserve(32 << 10);
            let status = self.state.decompress_vec(
                &input[used..],
                &mut self.output,
                FlushDecompress::None,
            )?;
            self.has_ended = status == Status::StreamEnd;
            used = (self.state.total_in() - start) as usize;
            let has_room = self.output.len() < self.output.capacity();
            if has_room && (used == input.len() || status == Status::BufError) {
                break;
            }
        }
        Ok(used)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Coder for Inflater {
    fn take_output(&mut self) -> io::Result<Vec<u8>> {
        Ok(take(&mut self.output))
    }

    fn end(self: Box<Self>) -> io::Result<Vec<u8>> {
        if self.has_ended { Ok(self.output) } else { Err(ErrorKind::UnexpectedEof.into()) }
    }
}

struct Stream {
    coder: Box<dyn Coder>,
    has_excess: bool,
}

#[derive(Default)]
struct Server {
    streams: HashMap<u32, Stream>,
    last: u32,
}

fn closed() -> Error {
    Error::failed("the stream is closed")
}

impl protocol::Compression for Server {
    fn create(&mut self, format: CompressionFormat, unpacks: bool) -> Result<u32> {
        let (output, level) = (Vec::new(), flate2::Compression::default());
        let coder: Box<dyn Coder> = match (format, unpacks) {
            (CompressionFormat::Gzip, false) => Box::new(GzEncoder::new(output, level)),
            (CompressionFormat::Deflate, false) => Box::new(ZlibEncoder::new(output, level)),
            (CompressionFormat::DeflateRaw, false) => Box::new(DeflateEncoder::new(output, level)),
            (CompressionFormat::Gzip, true) => Box::new(GzDecoder::new(output)),
            (_, true) => {
                let state = Decompress::new(format == CompressionFormat::Deflate);
                Box::new(Inflater { state, output, has_ended: false })
            }
        };
        self.last += 1;
        self.streams.insert(self.last, Stream { coder, has_excess: false });
        Ok(self.last)
    }

    fn write(&mut self, id: u32, piece: &[u8]) -> Result<Bytes> {
        let stream = self.streams.get_mut(&id).ok_or_else(closed)?;
        match stream.coder.write_all(piece) {
            Err(error) if error.kind() == ErrorKind::WriteZero => stream.has_excess = true,
            written => written.map_err(Error::failed)?,
        }
        stream.coder.take_output().map(Bytes).map_err(Error::failed)
    }

    fn has_excess(&mut self, id: u32) -> Result<bool> {
        Ok(self.streams.get(&id).ok_or_else(closed)?.has_excess)
    }

    fn finish(&mut self, id: u32) -> Result<Bytes> {
        self.streams.remove(&id).ok_or_else(closed)?.coder.end().map(Bytes).map_err(Error::failed)
    }

    fn close(&mut self, id: u32) -> Result<()> {
        self.streams.remove(&id);
        Ok(())
    }
}
