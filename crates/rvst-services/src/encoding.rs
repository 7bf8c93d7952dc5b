//! `TextEncoder` and `TextDecoder` for script engines that have neither.

use std::collections::HashMap;
use std::sync::Arc;

use encoding_rs::{Decoder, DecoderResult};
use rvst_protocol::services::encoding::{self as protocol, DecodeOptions};
use rvst_protocol::{Bytes, Error, Result, ServiceId};

use crate::{Client, Connection, Service};

/// Streams that were never finished are forgotten past this many.
const MAX_OPEN_DECODERS: usize = 4096;

/// Turns text into bytes, and bytes into text.
pub struct Encoding;

impl Service for Encoding {
    fn id(&self) -> ServiceId {
        ServiceId::Encoding
    }

    fn connect(self: Arc<Self>, _: Arc<dyn Client>) -> Connection {
        let mut server = Server::default();
        Box::new(move |call| protocol::dispatch(&mut server, call))
    }
}

#[derive(Default)]
struct Server {
    /// Those that are in the middle of a stream.
    decoders: HashMap<u32, Decoder>,
}

fn find(label: &str) -> Option<&'static encoding_rs::Encoding> {
    encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
}

impl protocol::Encoding for Server {
    fn encode(&mut self, text: String) -> Result<Bytes> {
        Ok(Bytes(text.into_bytes()))
    }

    fn encode_legacy(&mut self, label: String, text: String) -> Result<Bytes> {
        let encoding = find(&label).ok_or_else(|| Error::failed("unknown encoding"))?;
        Ok(Bytes(encoding.encode(&text).0.into_owned()))
    }

    fn to_base64(&mut self, bytes: &[u8]) -> Result<String> {
        Ok(base64::Engine::encode(&base64::prelude::BASE64_STANDARD, bytes))
    }

    fn from_base64(&mut self, text: String) -> Result<Option<String>> {
        let decoded = data_url::forgiving_base64::decode_to_vec(text.as_bytes()).ok();
        Ok(decoded.map(|bytes| bytes.into_iter().map(char::from).collect()))
    }

    fn name(&mut self, label: String) -> Result<Option<String>> {
        Ok(find(&label).map(|each| each.name().to_ascii_lowercase()))
    }

    fn decode(&mut self, id: u32, options: DecodeOptions, bytes: &[u8]) -> Result<Option<String>> {
        let DecodeOptions { label, fatal, ignore_bom, stream } = options;
        let encoding = find(&label).ok_or_else(|| Error::failed("unknown encoding"))?;
        let decoders = &mut self.decoders;
        let mut decoder = decoders.remove(&id).unwrap_or_else(|| match ignore_bom {
            true => encoding.new_decoder_without_bom_handling(),
            false => encoding.new_decoder_with_bom_removal(),
        });
        let mut text =
            String::with_capacity(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
        if !fatal {
            let _ = decoder.decode_to_string(bytes, &mut text, !stream);
        } else if decoder.decode_to_string_without_replacement(bytes, &mut text, !stream).0
            != DecoderResult::InputEmpty
        {
            return Ok(None);
        }
        if stream {
            if decoders.len() >= MAX_OPEN_DECODERS {
                decoders.retain(|&other, _| other.abs_diff(id) < MAX_OPEN_DECODERS as u32 / 2);
            }
            decoders.insert(id, decoder);
        }
        Ok(Some(text))
    }
}
