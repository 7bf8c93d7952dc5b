//! The system's dialogs for files and messages.

use rfd::{FileDialog, MessageButtons, MessageDialog, MessageDialogResult, MessageLevel};
use rvst_traits::{Choice, Dialog, FileFilter, FileOptions, Level, MessageOptions, OnChoice};
use winit::window::Window;

use crate::command::printable;

type Showing = Box<dyn FnOnce() -> Choice + Send>;

/// Opens over the window, whose handle only its own thread may take, and waits on another.
pub(crate) fn show(dialog: Dialog, window: &Window, title: &str, done: OnChoice) {
    let picks_files = matches!(dialog, Dialog::Open(_) | Dialog::Save(_));
    let showing = match dialog {
        Dialog::Open(options) => prepare_chooser(options, window, title, false),
        Dialog::Save(options) => prepare_chooser(options, window, title, true),
        // Windows takes labels only from a program with a manifest, which Node is not.
        Dialog::Message(options) | Dialog::Confirm(options)
            if cfg!(windows) && (options.ok_label.is_some() || options.cancel_label.is_some()) =>
        {
            return done(None);
        }
        Dialog::Message(options) => prepare_message(options, window, title, false),
        Dialog::Confirm(options) => prepare_message(options, window, title, true),
        Dialog::Prompt(_) => return done(None),
    };
    std::thread::spawn(move || {
        // rfd reports a dialog that it could not open as one that the user cancelled.
        let showing = std::panic::AssertUnwindSafe(showing);
        done(is_offered(picks_files).then(|| std::panic::catch_unwind(showing).ok()).flatten());
    });
}

/// Shows an error in the system's own dialog, if it has one, when there is no window to show it in.
pub fn show_failure(text: &str) {
    if is_offered(false) {
        let dialog = MessageDialog::new().set_title("The app could not start");
        dialog.set_level(MessageLevel::Error).set_description(text.replace('\0', " ")).show();
    }
}

#[cfg(not(target_os = "linux"))]
fn is_offered(_picks_files: bool) -> bool {
    true
}

#[cfg(target_os = "linux")]
fn is_offered(picks_files: bool) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let has_portal = || {
        let chooser = super::bus::portal("org.freedesktop.portal.FileChooser")?;
        futures_lite::future::block_on(chooser.get_property::<u32>("version"))
    };
    std::env::split_paths(&path).any(|folder| folder.join("zenity").is_file())
        || (picks_files && has_portal().is_ok())
}

fn prepare_chooser(options: FileOptions, window: &Window, title: &str, saves: bool) -> Showing {
    let mut dialog = FileDialog::new().set_parent(window);
    // Zenity would show its own name. The other systems have titles of their own.
    if let Some(title) = options.title.as_deref().or(cfg!(target_os = "linux").then_some(title)) {
        dialog = dialog.set_title(printable(title));
    }
    if let Some(folder) = options.start_in.filter(|folder| folder.is_dir()) {
        dialog = dialog.set_directory(folder);
    }
    if let Some(name) = &options.name {
        dialog = dialog.set_file_name(printable(name));
    }
    for FileFilter { name, extensions } in &options.filters {
        let bare = |extension: &String| printable(extension.trim_start_matches('.'));
        let extensions: Vec<_> = extensions.iter().map(bare).collect();
        dialog = dialog.add_filter(printable(name), &extensions);
    }
    Box::new(move || {
        let paths = match (options.directory, options.multiple) {
            _ if saves => Vec::from_iter(dialog.save_file()),
            (false, false) => Vec::from_iter(dialog.pick_file()),
            (false, true) => dialog.pick_files().unwrap_or_default(),
            (true, false) => Vec::from_iter(dialog.pick_folder()),
            (true, true) => dialog.pick_folders().unwrap_or_default(),
        };
        Choice::Paths(paths.iter().map(|path| path.to_string_lossy().into_owned()).collect())
    })
}

fn prepare_message(options: MessageOptions, window: &Window, title: &str, asks: bool) -> Showing {
    let label = |given: &Option<String>, usual: &str| printable(given.as_deref().unwrap_or(usual));
    let (ok, cancel) = (label(&options.ok_label, "OK"), label(&options.cancel_label, "Cancel"));
    // The answer names its button by the label.
    let cancel = if cancel == ok { cancel + " " } else { cancel };
    let buttons = match asks {
        true => MessageButtons::OkCancelCustom(ok.clone(), cancel),
        false => MessageButtons::OkCustom(ok.clone()),
    };
    let level = match options.level {
        Level::Info => MessageLevel::Info,
        Level::Warning => MessageLevel::Warning,
        Level::Error => MessageLevel::Error,
    };
    let dialog = MessageDialog::new()
        .set_parent(window)
        .set_title(label(&options.title, title))
        .set_description(options.text.replace('\0', " "))
        .set_level(level)
        .set_buttons(buttons);
    Box::new(move || {
        Choice::Agreed(match dialog.show() {
            MessageDialogResult::Custom(pressed) => pressed == ok,
            result => matches!(result, MessageDialogResult::Ok | MessageDialogResult::Yes),
        })
    })
}
