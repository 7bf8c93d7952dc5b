//! Opens a built app whose script can call `greet`: `cargo run --example greet -- dist`.

fn greet(name: String) -> Result<String, &'static str> {
    if name.is_empty() { Err("there is nobody to greet") } else { Ok(format!("Hello, {name}")) }
}

fn main() -> Result<(), rvst_shell::Error> {
    let path = std::env::args_os().nth(1).unwrap_or_else(|| "dist".into());
    rvst_shell::App::new(path).command("greet", greet).run()
}
