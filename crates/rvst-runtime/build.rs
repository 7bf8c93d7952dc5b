//! Hashes the protocol's sources, since two builds of one version may differ in it.

use std::path::Path;

const SOURCES: [&str; 2] = ["../rvst-protocol/src", "../rvst-core/src/ops"];

/// FNV-1a, which unlike the standard library's hash is the same for every compiler.
fn mix(hash: u64, path: &Path) -> std::io::Result<u64> {
    if path.is_dir() {
        let entries = path.read_dir()?.map(|entry| Ok(entry?.path()));
        let mut paths = entries.collect::<std::io::Result<Vec<_>>>()?;
        paths.retain(|path| path.is_dir() || path.extension().is_some_and(|it| it == "rs"));
        paths.sort();
        return paths.iter().try_fold(hash, |hash, path| mix(hash, path));
    }
    // A checkout on Windows has other line ends.
    let bytes = std::fs::read(path)?.into_iter().filter(|byte| !byte.is_ascii_whitespace());
    Ok(bytes.fold(hash, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)))
}

fn main() -> std::io::Result<()> {
    let mut hash = 0xcbf2_9ce4_8422_2325;
    for folder in SOURCES {
        println!("cargo::rerun-if-changed={folder}");
        hash = mix(hash, Path::new(folder))?;
    }
    println!("cargo::rustc-env=RVST_PROTOCOL_HASH={hash:016x}");
    Ok(())
}
