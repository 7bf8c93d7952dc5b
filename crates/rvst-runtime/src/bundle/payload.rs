//! Finds the app that was packaged with this executable, in a place that code signing leaves alone.
//!
//! On Linux and Windows the payload follows the executable's image, and is followed by its length
//! as a `u64` and by a marker. Authenticode hashes such data and adds its certificates after it,
//! so the marker is searched for from the end. A Mach-O file may have nothing after its signature,
//! so on macOS the payload, in the same wrapping, is a sealed resource of the `.app` bundle.
#![allow(unsafe_code, reason = "the file is mapped, so that unused assets cost no memory")]

use std::fs::File;

/// Kept reversed, so that the executable's own copy is never taken for the real one.
const REVERSED_MARKER: &[u8; 16] = b"dne-daolyap-tsvr";
/// More than any chain of certificates takes.
const SEARCHED_BYTES: usize = 1 << 20;

/// Why a program has no app to run.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The program could not read its own file.
    #[error("cannot read the app inside this program: {0}")]
    Unreadable(#[from] std::io::Error),
    /// The program was never packaged.
    #[error("this is RVST's runtime with no app in it; make one with `rvst package`")]
    Missing,
}

/// The app inside the running program, which stays mapped for good.
pub fn find() -> Result<&'static [u8], Error> {
    let mut path = std::env::current_exe()?;
    if cfg!(target_os = "macos") {
        path = path.with_file_name("../Resources/app.rvst");
        if !path.exists() {
            return Err(Error::Missing);
        }
    }
    let file = File::open(path)?;
    // SAFETY: systems refuse writes to a running executable, and a signed bundle is read-only.
    let map = unsafe { memmap2::Mmap::map(&file) }?;
    unwrap(Box::leak(Box::new(map))).ok_or(Error::Missing)
}

fn unwrap(file: &[u8]) -> Option<&[u8]> {
    let marker = std::hint::black_box(REVERSED_MARKER);
    let mut candidates = file.windows(marker.len()).enumerate().rev().take(SEARCHED_BYTES);
    let (end, _) = candidates.find(|(_, bytes)| bytes.iter().eq(marker.iter().rev()))?;
    let (before, length) = file[..end].split_last_chunk()?;
    before.get(before.len().checked_sub(usize::try_from(u64::from_le_bytes(*length)).ok()?)?..)
}
