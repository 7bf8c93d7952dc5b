//! Has the linker make the launcher smaller, since every packaged app is a copy of it.

fn main() {
    let is = |name, value| std::env::var(name).is_ok_and(|it| it == value);
    // Only there does Rust bring its own linker, which knows this option.
    if is("TARGET", "x86_64-unknown-linux-gnu") && is("PROFILE", "release") {
        println!("cargo::rustc-link-arg-bins=-Wl,--icf=all");
    }
}
