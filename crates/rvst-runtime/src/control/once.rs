//! The one-shot commands: let the app settle, ask one thing, print the answer.

use serde_json::{Value, json};

use super::Remote;
use crate::output;

/// Returns the exit status.
pub(super) fn run(remote: &Remote, settle: f64, command: Value, field: &str) -> i32 {
    let reply =
        remote.send(json!({ "cmd": "wait", "ms": settle })).and_then(|_| remote.send(command));
    let Ok(reply) = reply else { return 1 };
    if reply["ok"] != true {
        output::log(&format!("rvst: {}", reply["error"].as_str().unwrap_or("the command failed")));
        return 1;
    }
    match &reply[field] {
        Value::String(text) => output::print(&only_colours(text.trim_end_matches('\n'))),
        value => output::print(&output::printable(&format!("{value:#}"))),
    };
    i32::from(reply["pass"] == false)
}

/// Text views escape the app's text themselves, but a reply passes through script on its way
/// here. Of all escape sequences this lets only colours through.
fn only_colours(text: &str) -> String {
    let mut pieces = text.split("\x1b[");
    let mut safe = output::printable(pieces.next().unwrap_or_default());
    for piece in pieces {
        let is_colour = piece
            .trim_start_matches(|each: char| each.is_ascii_digit() || each == ';')
            .starts_with('m');
        safe += if is_colour { "\x1b[" } else { "\\u001b[" };
        safe += &output::printable(piece);
    }
    safe
}
