//! Decodes text files as editors save them.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

/// Why bytes are not taken for text.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum DecodeError {
    #[error("it looks like UTF-16 without a byte-order mark; save it as UTF-8")]
    UnmarkedUtf16,
    #[error("line {line} is not valid UTF-8, so it may be in a legacy code page; save it as UTF-8")]
    NotUtf8 { line: usize },
    #[error("it is not valid {0}; save it as UTF-8")]
    Malformed(&'static str),
}

/// Decodes by the byte-order mark, else as UTF-8. Anything else is refused, not guessed at.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
    if mark == 0 && bytes.len() >= 2 && (bytes[0] == 0) != (bytes[1] == 0) {
        return Err(DecodeError::UnmarkedUtf16);
    }
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
        Some(text) => Ok(text.into_owned()),
        None if encoding == UTF_8 => {
            let valid = &bytes[..Encoding::utf8_valid_up_to(bytes)];
            let line = 1 + valid.iter().filter(|&&byte| byte == b'\n').count();
            Err(DecodeError::NotUtf8 { line })
        }
        None => Err(DecodeError::Malformed(encoding.name())),
    }
}

/// Decodes a page, which may name its encoding in a `meta` element near its start.
pub fn decode_html(bytes: &[u8]) -> Result<String, DecodeError> {
    let start = WINDOWS_1252.decode(&bytes[..bytes.len().min(1024)]).0.to_ascii_lowercase();
    let declared = start.split("<meta").skip(1).find_map(|tag| {
        let value = tag.split('>').next()?.split_once("charset")?.1;
        let value = value.trim_start_matches([' ', '=', '"', '\'']);
        Encoding::for_label(value.split([' ', '"', '\'', ';', '/']).next()?.as_bytes())
    });
    match declared.map(Encoding::output_encoding) {
        Some(encoding) if encoding != UTF_8 => Ok(encoding.decode(bytes).0.into_owned()),
        _ => decode(bytes),
    }
}
