//! Tells the user of a packaged app why it could not start. They have no terminal to read it in.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rvst_services::files::write_atomically;
use rvst_services::folders::{Folder, privacy};
use rvst_traits::{Dialog, Level, MessageOptions};

use super::App;
use crate::window::Window;
use crate::{Control, output};

const LOG: &str = "start-failure.log";
/// The log has the rest.
const SHOWN_CHARACTERS: usize = 600;

/// Writes the log, in place of the last one, and returns what to tell the user.
pub fn log_failure(folder: Option<PathBuf>, message: &str) -> String {
    let write = |folder: &Path| {
        let system = format!("{} {}", std::env::consts::OS, std::env::consts::ARCH);
        let text = format!("RVST {} on {system}\n{message}\n", env!("CARGO_PKG_VERSION"));
        privacy::make_folder(folder)?;
        write_atomically(&folder.join(LOG), output::printable(&text).as_bytes())
    };
    let before_stack = message.split("\n    at ").next().unwrap_or(message);
    let shown: String = before_stack.chars().take(SHOWN_CHARACTERS).collect();
    match folder.filter(|folder| write(folder).is_ok()) {
        Some(folder) => format!("{shown}\n\nThe details are in {}", folder.join(LOG).display()),
        None => shown,
    }
}

impl App {
    pub(super) fn log_start_failure(&self, message: &str) -> Option<String> {
        self.config.packaged.then(|| log_failure(self.folders.find(Folder::Data), message))
    }

    /// Shows why the first page has failed, and says whether it does. Its window then closes with that.
    pub(crate) fn show_start_failure(self: &Arc<Self>, window: &Window, message: &str) -> bool {
        let is_watched = self.desktop().is_some() && matches!(self.config.control, Control::None);
        let Some(text) = self.log_start_failure(message).filter(|_| is_watched) else {
            return false;
        };
        let title = Some(format!("{} could not start", self.bundle.name()));
        let options = MessageOptions { title, text, level: Level::Error, ..Default::default() };
        let (app, id) = (self.clone(), window.id);
        self.open_dialog(window, Dialog::Message(options), move |_| app.close_window(id, 1));
        true
    }
}
