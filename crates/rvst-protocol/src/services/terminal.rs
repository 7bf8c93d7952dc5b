//! A terminal in place of a window.

use rvst_core::NodeId;
use serde::Serialize;

use crate::service::service;

service! {
    /// Serves `__rvst.terminal`. Every method fails in a window.
    Terminal {
        /// Takes the terminal. With `rows`, frames go to a stream of the app's that is so high.
        json open(fullscreen: bool, mouse: bool, rows: Option<usize>);
        /// Shows a last frame, and gives the terminal back.
        numbers release();
        /// The process is about to end without the app's knowing.
        numbers finish();
        /// Whether the user has asked for output that suits a screen reader.
        numbers wants_screen_reader() -> bool;
        /// Prints text above the app.
        json write(text: String);
        /// Prints text to stderr.
        json write_error(text: String);
        /// The text, with its control characters spelled out.
        json printable(text: String) -> String;
        /// Prints the rows of an element above the app.
        numbers print_element(node: NodeId);
        /// Takes the keys, or leaves them to the terminal.
        numbers set_raw_mode(enabled: bool);
        /// Takes input from a stream of the app's.
        json feed() with input;
        /// What has yet to be written to the app's stream.
        json take_output() -> Option<String>;
        /// Gives that stream a new height.
        numbers resize_stream(rows: u32);
        /// The harness's view of the screen.
        json screen() -> TerminalScreen;
    }
}

/// Where frames go.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Destination {
    /// To the process's terminal.
    Tty,
    /// The last frame is printed as plain text.
    Pipe,
    /// Nowhere, until the harness asks.
    Headless,
}

/// What a terminal shows, as plain text.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct TerminalScreen {
    pub output: String,
    pub lines: Vec<String>,
    pub cursor: Option<CellPosition>,
    pub columns: u32,
    pub rows: u32,
}

/// A column and a line, counted from zero.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct CellPosition {
    pub x: usize,
    pub y: usize,
}
