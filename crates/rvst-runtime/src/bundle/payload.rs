//! Finds the app that was packaged with this executable, in a place that code signing leaves alone.
//!
//! On Linux and Windows the payload follows the executable's image, and is followed by its length
//! as a `u64` and by a marker. Authenticode hashes such data and adds its certificates after it,
//! so the marker is searched for from the end. A Mach-O file may have nothing after its signature,
//! so on macOS the payload, in the same wrapping, is a sealed resource of the `.app` bundle.
#![allow(unsafe_code, reason = "the file is mapped, so that unused assets cost no memory")]

use std::fs::File;
use std::path::Path;
use std::sync::OnceLock;

use flate2::bufread::GzDecoder;
use memmap2::Mmap;

use super::Manifest;
use super::archive::read_index;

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

static OWN_PROGRAM: OnceLock<Mmap> = OnceLock::new();

/// The app inside the running program, which stays mapped for good.
pub fn find() -> Result<&'static [u8], Error> {
    let mapped = map(&std::env::current_exe()?)?;
    unwrap(OWN_PROGRAM.get_or_init(|| mapped)).ok_or(Error::Missing)
}

/// Lets go of the pages that have been read. A page that has loaded has its own copy of its
/// scripts, sheets and pictures.
pub(crate) fn release_pages() {
    #[cfg(unix)]
    if let Some(mapped) = OWN_PROGRAM.get() {
        // SAFETY: the mapping is shared and read-only, so the same bytes come back from the file.
        let _ = unsafe { mapped.unchecked_advise(memmap2::UncheckedAdvice::DontNeed) };
    }
}

/// The version of the app in a program on disk, which an update may have made newer than what runs.
pub(crate) fn version_in(program: &Path) -> Option<String> {
    let file = map(program).ok()?;
    let json = *read_index(unwrap(&file)?)?.get("app/rvst.json")?;
    // A package for Node has it in gzip.
    let manifest = serde_json::from_slice::<Manifest>(json)
        .or_else(|_| serde_json::from_reader(GzDecoder::new(json)));
    manifest.ok()?.version
}

fn map(program: &Path) -> Result<Mmap, Error> {
    let mut path = program.to_owned();
    if cfg!(target_os = "macos") {
        path = path.with_file_name("../Resources/app.rvst");
        if !path.exists() {
            return Err(Error::Missing);
        }
    }
    let file = File::open(path)?;
    // SAFETY: systems refuse writes to a running executable, and a signed bundle is read-only.
    // An update takes the file's place and leaves its bytes alone.
    Ok(unsafe { Mmap::map(&file) }?)
}

fn unwrap(file: &[u8]) -> Option<&[u8]> {
    let marker = std::hint::black_box(REVERSED_MARKER);
    let mut candidates = file.windows(marker.len()).enumerate().rev().take(SEARCHED_BYTES);
    let (end, _) = candidates.find(|(_, bytes)| bytes.iter().eq(marker.iter().rev()))?;
    let (before, length) = file[..end].split_last_chunk()?;
    before.get(before.len().checked_sub(usize::try_from(u64::from_le_bytes(*length)).ok()?)?..)
}
