//! The two families that RVST brings, for a machine that has no fonts.

use std::io::Read;

use flate2::bufread::DeflateDecoder;
use fontique::Blob;

pub(super) const SANS: &str = "Inter";
pub(super) const MONO: &str = "JetBrains Mono";

static DEFLATED_SANS_FILES: [&[u8]; 1] =
    [include_bytes!(concat!(env!("OUT_DIR"), "/InterVariable"))];
static DEFLATED_MONO_FILES: [&[u8]; 2] = [
    include_bytes!(concat!(env!("OUT_DIR"), "/JetBrainsMono-Regular")),
    include_bytes!(concat!(env!("OUT_DIR"), "/JetBrainsMono-Bold")),
];

/// The files of [`SANS`] or of [`MONO`].
pub(super) fn files(family: &str) -> Vec<Blob<u8>> {
    let inflate = |deflated| {
        let mut bytes = Vec::new();
        DeflateDecoder::new(deflated).read_to_end(&mut bytes).ok().map(|_| Blob::from(bytes))
    };
    match family {
        MONO => DEFLATED_MONO_FILES.into_iter().filter_map(inflate).collect(),
        _ => DEFLATED_SANS_FILES.into_iter().filter_map(inflate).collect(),
    }
}
