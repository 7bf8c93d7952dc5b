//! Compiles the bridge for embedding: the one that npm has built here, or else the prebuilt one.

use std::fmt::Write as _;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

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

/// Gives the file that it has written.
fn compile(chunk: &str, source: &Path, out: &Path) -> io::Result<PathBuf> {
    let compiled = rvst_compiler::compile_chunk(chunk, &std::fs::read_to_string(source)?, false);
    let code = rvst_compiler::stored::store(chunk, compiled.map_err(io::Error::other)?.code)?;
    let file = out.join(chunk.replace('/', "-")).with_added_extension("code");
    std::fs::write(&file, code).map(|()| file)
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
            let entry = entry?;
            let name = format!("{prefix}{}", entry.file_name().display());
            // QuickJS runs each script's `.mjs` twin. Only the command serves the DevTools protocol.
            let (name, file) = match name.strip_suffix(".mjs") {
                Some("page-cdp-agent") => continue,
                Some(chunk) => (chunk, compile(chunk, &entry.path(), out)?),
                None if name.ends_with(".br") => (&*name, entry.path()),
                None => continue,
            };
            let _ = write!(list, "({name:?}, include_bytes!({file:?})),");
        }
    }
    std::fs::write(out.join("bridge.rs"), list + "]")
}
