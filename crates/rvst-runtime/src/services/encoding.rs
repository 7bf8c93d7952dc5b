//! `TextEncoder` and `TextDecoder` for script engines that have neither.

use std::collections::HashMap;

use encoding_rs::{Decoder, DecoderResult, Encoding};
use rvst_engine::services::{Answer, Reply, json};
use serde::Deserialize;

/// Streams that were never finished are forgotten past this many.
const MAX_OPEN_DECODERS: usize = 4096;

/// The decoders that are in the middle of a stream.
pub(super) type Decoders = HashMap<u32, Decoder>;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Request {
    Encode {
        text: String,
    },
    ToBase64,
    /// Answers one character for each byte, or null.
    FromBase64 {
        text: String,
    },
    /// The canonical name for a label, or null.
    Name {
        label: String,
    },
    /// Answers null when `fatal` and the bytes are malformed.
    Decode {
        id: u32,
        label: String,
        fatal: bool,
        ignore_bom: bool,
        stream: bool,
    },
}

pub(super) fn serve(decoders: &mut Decoders, request: Request, bytes: &[u8]) -> Answer {
    let find = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    match request {
        Request::Encode { text } => Ok(Reply::Bytes(text.into_bytes())),
        Request::ToBase64 => json(base64::Engine::encode(&base64::prelude::BASE64_STANDARD, bytes)),
        Request::FromBase64 { text } => {
            let decoded = data_url::forgiving_base64::decode_to_vec(text.as_bytes()).ok();
            json(decoded.map(|bytes| bytes.into_iter().map(char::from).collect::<String>()))
        }
        Request::Name { label } => json(find(&label).map(|each| each.name().to_ascii_lowercase())),
        Request::Decode { id, label, fatal, ignore_bom, stream } => {
            let encoding = find(&label).ok_or("unknown encoding")?;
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
                return json(());
            }
            if stream {
                if decoders.len() >= MAX_OPEN_DECODERS {
                    decoders.retain(|&other, _| other.abs_diff(id) < MAX_OPEN_DECODERS as u32 / 2);
                }
                decoders.insert(id, decoder);
            }
            json(text)
        }
    }
}
