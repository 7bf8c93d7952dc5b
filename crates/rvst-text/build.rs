//! Deflates the bundled fonts, which every packaged app carries and few ever need.

use std::fs::File;
use std::io;
use std::path::Path;

use flate2::Compression;
use flate2::read::DeflateEncoder;

fn main() -> io::Result<()> {
    let folder = std::env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?;
    for name in ["InterVariable", "JetBrainsMono-Regular", "JetBrainsMono-Bold"] {
        let font = format!("../../fonts/{name}.ttf");
        println!("cargo::rerun-if-changed={font}");
        let mut deflated = DeflateEncoder::new(File::open(font)?, Compression::best());
        io::copy(&mut deflated, &mut File::create(Path::new(&folder).join(name))?)?;
    }
    Ok(())
}
