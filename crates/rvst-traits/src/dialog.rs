//! Questions for the user.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

/// A question for the user.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Dialog {
    /// Asks for files or folders that exist.
    Open(FileOptions),
    /// Asks where to write.
    Save(FileOptions),
    /// Has one button.
    Message(MessageOptions),
    /// Has two.
    Confirm(MessageOptions),
    /// Has two, and a text field.
    Prompt(MessageOptions),
}

/// What the user said.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Choice {
    /// The files or folders that were picked.
    Paths(Vec<String>),
    /// Whether the user pressed the first button.
    Agreed(bool),
    /// What the user typed.
    Text(String),
    /// The dialog was closed with no answer.
    Cancelled,
}

/// Hears the user's choice, on any thread. It hears none if the system has no such dialog.
pub type OnChoice = Box<dyn FnOnce(Option<Choice>) + Send>;

/// The options of `dialog.open` and `dialog.save`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
#[allow(missing_docs, reason = "the manual describes the fields")]
pub struct FileOptions {
    pub title: Option<String>,
    pub start_in: Option<PathBuf>,
    pub name: Option<String>,
    pub filters: Vec<FileFilter>,
    pub multiple: bool,
    pub directory: bool,
}

/// A kind of file.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct FileFilter {
    pub name: String,
    pub extensions: Vec<String>,
}

/// The options of a dialog that shows a text.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
#[allow(missing_docs, reason = "the manual describes the fields")]
pub struct MessageOptions {
    pub text: String,
    pub title: Option<String>,
    pub level: Level,
    pub ok_label: Option<String>,
    pub cancel_label: Option<String>,
    /// What a prompt's field starts with.
    pub value: String,
    /// Whether agreeing loses work, so that Enter must not do it.
    pub is_destructive: bool,
}

/// How grave a message is.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum Level {
    #[default]
    Info,
    Warning,
    Error,
}
