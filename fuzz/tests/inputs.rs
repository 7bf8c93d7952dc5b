//! Plays the seeds, and every input with which a fuzzer has found a fault.

use std::path::Path;

fn play(name: &str, target: fn(&[u8])) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("inputs").join(name);
    let files: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!files.is_empty());
    for file in files {
        let input = std::fs::read(&file).unwrap();
        assert!(std::panic::catch_unwind(|| target(&input)).is_ok(), "{}", file.display());
    }
}

#[test]
fn ops() {
    play("ops", rvst_fuzz::ops);
}

#[test]
fn css() {
    play("css", rvst_fuzz::css);
}

#[test]
fn package() {
    play("package", rvst_fuzz::package);
}

#[test]
fn terminal() {
    play("terminal", rvst_fuzz::terminal);
}

#[test]
fn bytecode() {
    play("bytecode", rvst_fuzz::bytecode);
}
