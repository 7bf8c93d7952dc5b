//! Subresource integrity: <https://www.w3.org/TR/SRI/#does-response-match-metadatalist>

use base64::prelude::*;
use ring::digest::{SHA256, SHA384, SHA512, digest};

/// Whether bytes have one of the strongest hashes in a list. A list with no known hash allows any.
pub fn has_integrity(bytes: &[u8], metadata: &str) -> bool {
    for (name, algorithm) in [("sha512", &SHA512), ("sha384", &SHA384), ("sha256", &SHA256)] {
        let expected: Vec<String> = metadata
            .split_ascii_whitespace()
            .filter_map(|item| item.split('?').next()?.split_once('-'))
            .filter(|(each, _)| each.eq_ignore_ascii_case(name))
            .map(|(_, hash)| hash.trim_end_matches('=').replace('-', "+").replace('_', "/"))
            .collect();
        if !expected.is_empty() {
            return expected.contains(&BASE64_STANDARD_NO_PAD.encode(digest(algorithm, bytes)));
        }
    }
    true
}
