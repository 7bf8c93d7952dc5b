//! The addresses of `fs.url`.
//!
//! Each holds its path and a signature of that path, under a key that lasts for one run. So markup
//! cannot make one, nor turn one into its neighbour's, and no table of them grows.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::UNIX_EPOCH;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD as BASE64;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use ring::hmac;
use ring::rand::SystemRandom;

/// How each of them starts.
pub const PREFIX: &str = "http://file.localhost/";

static KEY: OnceLock<Option<hmac::Key>> = OnceLock::new();

pub(super) fn url_of(path: &Path) -> io::Result<String> {
    let key = KEY.get_or_init(|| hmac::Key::generate(hmac::HMAC_SHA256, &SystemRandom::new()).ok());
    let key = key.as_ref().ok_or_else(|| io::Error::other("the system has no random numbers"))?;
    let path = std::path::absolute(path)?;
    let text = path.to_string_lossy();
    let signature = BASE64.encode(hmac::sign(key, text.as_bytes()));
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let name = utf8_percent_encode(&name, NON_ALPHANUMERIC).to_string().replace("%2E", ".");
    // A file that has changed gets a new address, and so is not taken from the cache of pictures.
    let modified = path.metadata().and_then(|found| found.modified()).unwrap_or(UNIX_EPOCH);
    let version = modified.duration_since(UNIX_EPOCH).unwrap_or_default().as_nanos();
    Ok(format!("{PREFIX}{signature}/{}/{version:x}/{name}", BASE64.encode(&*text)))
}

/// The file that an address stands for, if this run gave it out.
pub fn path_of(url: &str) -> Option<PathBuf> {
    let mut parts = url.strip_prefix(PREFIX)?.split('/').map(|part| BASE64.decode(part).ok());
    let (signature, path) = (parts.next()??, parts.next()??);
    hmac::verify(KEY.get()?.as_ref()?, &path, &signature).ok()?;
    let path = PathBuf::from(String::from_utf8(path).ok()?);
    // An address relative to this one names another file, for which this must not stand in.
    let name = url.split(['?', '#']).next()?.splitn(7, '/').nth(6)?;
    let name = percent_encoding::percent_decode_str(name).decode_utf8().ok()?;
    (path.file_name()? == &*name).then_some(path)
}
