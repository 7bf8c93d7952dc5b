//! Lists the bridge for embedding: the one that npm has built here, or else the prebuilt one.

use std::fmt::Write as _;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

/// `scripts/prebuilt.ts` writes these, and describes their format.
const PREBUILT: [&str; 2] = ["prebuilt/bridge.br", "prebuilt/intl.br"];
const FORMAT: &str = "rvst-prebuilt 1\n";

fn unpack(archive: &Path, folder: &Path) -> io::Result<()> {
    let packed = std::fs::File::open(archive)?;
    let mut files = BufReader::new(brotli_decompressor::Decompressor::new(packed, 1 << 16));
    let mut line = String::new();
    files.read_line(&mut line)?;
    if line != FORMAT {
        return Err(io::Error::other(format!("{} has another format", archive.display())));
    }
    loop {
        line.clear();
        files.read_line(&mut line)?;
        let Some((length, name)) = line.trim_end().split_once(' ') else { return Ok(()) };
        let mut content = vec![0; length.parse().map_err(io::Error::other)?];
        files.read_exact(&mut content)?;
        std::fs::write(folder.join(name), content)?;
    }
}

fn main() -> io::Result<()> {
    let variable = |name| std::env::var(name).unwrap_or_default();
    let (own, out) = (variable("CARGO_MANIFEST_DIR"), variable("OUT_DIR"));
    let (own, out) = (Path::new(&own), Path::new(&out));
    let mut bridge = own.join("../../js/bridge/dist");
    if bridge.join("bridge.mjs").exists() {
        println!("cargo::rerun-if-changed=../../js/bridge/dist");
    } else {
        // Cargo would run this every time for a path that is missing.
        println!("cargo::rerun-if-changed=../../js/bridge");
        println!("cargo::rerun-if-changed=prebuilt");
        bridge = out.join("prebuilt");
        if bridge.exists() {
            std::fs::remove_dir_all(&bridge)?;
        }
        std::fs::create_dir_all(bridge.join("intl"))?;
        PREBUILT.iter().try_for_each(|archive| unpack(&own.join(archive), &bridge))?;
    }
    let mut list = String::from("&[");
    for prefix in ["", "intl/"] {
        for entry in bridge.join(prefix).read_dir().into_iter().flatten() {
            let file = entry?.path();
            // QuickJS runs each script's `.mjs` twin. Only the command serves the DevTools protocol.
            let is_used = file.extension().is_some_and(|ending| ending != "js")
                && !file.ends_with("page-cdp-agent.mjs");
            if let Some(name) = file.file_name().filter(|_| is_used) {
                let name = format!("{prefix}{}", name.display());
                let _ = write!(list, "({name:?}, include_bytes!({file:?})),");
            }
        }
    }
    std::fs::write(out.join("bridge.rs"), list + "]")
}
