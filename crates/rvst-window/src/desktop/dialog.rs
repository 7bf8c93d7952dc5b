//! The system's dialogs for files and messages.

use std::path::PathBuf;

use rfd::{FileDialog, MessageButtons, MessageDialog, MessageDialogResult, MessageLevel};
use serde::{Deserialize, Serialize};
use winit::window::Window;

use crate::command::printable;

/// A question for the user.
#[derive(Debug, Deserialize)]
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
}

/// What the user said.
#[derive(Debug, Serialize)]
#[serde(untagged)]
pub enum Choice {
    /// None if the user cancelled.
    Paths(Vec<String>),
    /// Whether the user pressed the first button.
    Agreed(bool),
}

#[derive(Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct FileOptions {
    title: Option<String>,
    start_in: Option<PathBuf>,
    name: Option<String>,
    filters: Vec<Filter>,
    multiple: bool,
    directory: bool,
}

#[derive(Debug, Deserialize)]
struct Filter {
    name: String,
    extensions: Vec<String>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct MessageOptions {
    text: String,
    title: Option<String>,
    level: Level,
    ok_label: Option<String>,
    cancel_label: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Level {
    #[default]
    Info,
    Warning,
    Error,
}

/// Hears the user's choice, or why there was no dialog.
pub(crate) type OnChoice = Box<dyn FnOnce(Result<Choice, String>) + Send>;
type Showing = Box<dyn FnOnce() -> Choice + Send>;

impl Dialog {
    /// Opens over the window, whose handle only its own thread may take, and waits on another.
    pub(crate) fn show(self, window: &Window, title: &str, done: OnChoice) {
        // rfd reports a dialog that it could not open as one that the user cancelled.
        #[cfg(target_os = "linux")]
        if let Err(cause) = self.check_helpers() {
            return done(Err(cause));
        }
        let showing = match self {
            Self::Open(options) => options.prepare(window, false),
            Self::Save(options) => options.prepare(window, true),
            Self::Message(options) => options.prepare(window, title, false),
            Self::Confirm(options) => options.prepare(window, title, true),
        };
        std::thread::spawn(move || {
            let choice = std::panic::catch_unwind(std::panic::AssertUnwindSafe(showing));
            done(choice.map_err(|_| "the dialog failed".to_owned()));
        });
    }

    #[cfg(target_os = "linux")]
    fn check_helpers(&self) -> Result<(), String> {
        let path = std::env::var_os("PATH").unwrap_or_default();
        let has_zenity = std::env::split_paths(&path).any(|dir| dir.join("zenity").is_file());
        match self {
            _ if has_zenity => Ok(()),
            Self::Open(_) | Self::Save(_) if super::bus::may_exist() => Ok(()),
            Self::Open(_) | Self::Save(_) => {
                Err("a file dialog needs xdg-desktop-portal or zenity; install one".to_owned())
            }
            _ => Err("a message dialog needs zenity; install it".to_owned()),
        }
    }
}

impl FileOptions {
    fn prepare(self, window: &Window, saves: bool) -> Showing {
        let mut dialog = FileDialog::new().set_parent(window);
        if let Some(title) = &self.title {
            dialog = dialog.set_title(printable(title));
        }
        if let Some(folder) = self.start_in.filter(|folder| folder.is_dir()) {
            dialog = dialog.set_directory(folder);
        }
        if let Some(name) = &self.name {
            dialog = dialog.set_file_name(printable(name));
        }
        for Filter { name, extensions } in &self.filters {
            let bare = |extension: &String| printable(extension.trim_start_matches('.'));
            let extensions: Vec<_> = extensions.iter().map(bare).collect();
            dialog = dialog.add_filter(printable(name), &extensions);
        }
        Box::new(move || {
            let paths = match (self.directory, self.multiple) {
                _ if saves => Vec::from_iter(dialog.save_file()),
                (false, false) => Vec::from_iter(dialog.pick_file()),
                (false, true) => dialog.pick_files().unwrap_or_default(),
                (true, false) => Vec::from_iter(dialog.pick_folder()),
                (true, true) => dialog.pick_folders().unwrap_or_default(),
            };
            Choice::Paths(paths.iter().map(|path| path.to_string_lossy().into_owned()).collect())
        })
    }
}

impl MessageOptions {
    fn prepare(self, window: &Window, title: &str, asks: bool) -> Showing {
        let label =
            |given: &Option<String>, usual: &str| printable(given.as_deref().unwrap_or(usual));
        let (ok, cancel) = (label(&self.ok_label, "OK"), label(&self.cancel_label, "Cancel"));
        // The answer names its button by the label.
        let cancel = if cancel == ok { cancel + " " } else { cancel };
        let buttons = match asks {
            true => MessageButtons::OkCancelCustom(ok.clone(), cancel),
            false => MessageButtons::OkCustom(ok.clone()),
        };
        let level = match self.level {
            Level::Info => MessageLevel::Info,
            Level::Warning => MessageLevel::Warning,
            Level::Error => MessageLevel::Error,
        };
        let dialog = MessageDialog::new()
            .set_parent(window)
            .set_title(label(&self.title, title))
            .set_description(self.text.replace('\0', " "))
            .set_level(level)
            .set_buttons(buttons);
        Box::new(move || {
            Choice::Agreed(match dialog.show() {
                MessageDialogResult::Custom(pressed) => pressed == ok,
                result => matches!(result, MessageDialogResult::Ok | MessageDialogResult::Yes),
            })
        })
    }
}
