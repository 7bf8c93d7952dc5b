//! Questions for the user.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::service::service;

service! {
    /// Shows dialogs. With no window they are answered by the harness, or cancelled.
    Dialogs {
        /// Shows a dialog. A `dialog` message with this id follows.
        json show(id: u32, dialog: Dialog);
        /// Shows a dialog, and waits for the user.
        json ask(dialog: Dialog) -> Choice;
        /// Queues the harness's answer to a dialog to come, which then does not open.
        json answer(answer: Choice);
        /// From a dialog's own page: opens its window, at this height.
        numbers open(height: f32);
        /// From a dialog's own page: what the user chose.
        json choose(choice: Choice);
    }
}

/// A question for the user.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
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
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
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

/// The options of `dialog.open` and `dialog.save`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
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
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct FileFilter {
    pub name: String,
    pub extensions: Vec<String>,
}

/// The options of a dialog that shows a text.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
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
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum Level {
    #[default]
    Info,
    Warning,
    Error,
}
