//! Lists the built bridge for embedding.

use std::fmt::Write as _;
use std::path::Path;

fn main() -> std::io::Result<()> {
    let variable = |name| std::env::var(name).unwrap_or_default();
    let bridge = Path::new(&variable("CARGO_MANIFEST_DIR")).join("../../js/bridge/dist");
    println!("cargo::rerun-if-changed=../../js/bridge/dist");
    let mut list = String::from("&[");
    for prefix in ["", "intl/"] {
        for entry in bridge.join(prefix).read_dir().into_iter().flatten() {
            let file = entry?.path();
            // QuickJS runs each script's `.mjs` twin.
            let is_used = file.extension().is_some_and(|ending| ending != "js");
            if let Some(name) = file.file_name().filter(|_| is_used) {
                let name = format!("{prefix}{}", name.display());
                let _ = write!(list, "({name:?}, include_bytes!({file:?})),");
            }
        }
    }
    std::fs::write(Path::new(&variable("OUT_DIR")).join("bridge.rs"), list + "]")
}
