//! Opens a built app whose script can call `greet` and others: `cargo run --example greet -- dist`.

use std::convert::Infallible;
use std::io::Write;
use std::time::Duration;

fn greet(name: String) -> Result<String, &'static str> {
    if name.is_empty() { Err("there is nobody to greet") } else { Ok(format!("Hello, {name}")) }
}

fn main() -> Result<(), rvst_shell::Error> {
    let path = std::env::args_os().nth(1).unwrap_or_else(|| "dist".into());
    rvst_shell::App::new(path)
        .command("greet", greet)
        .command("print", |text: String| writeln!(std::io::stdout(), "{text}"))
        .command("divide", |(a, b): (i32, i32)| Ok::<_, Infallible>(a / b))
        .command("pid", |()| Ok::<_, Infallible>(std::process::id()))
        .command("sleep", |milliseconds| {
            std::thread::sleep(Duration::from_millis(milliseconds));
            Ok::<_, Infallible>(milliseconds)
        })
        .run()
}
