//! Menus, tray icons and shortcuts.

use std::sync::Arc;

use rvst_core::ColorScheme;

use crate::{MenuItem, ShellError, TrayOptions};

/// Hears how a request to the desktop went, on any thread.
pub type OnDone = Box<dyn FnOnce(Result<(), ShellError>) + Send>;

/// Hears the id of the item that was chosen, if any, when a popup has closed.
pub type OnPopupClosed = Box<dyn FnOnce(Option<u32>) + Send>;

/// A change to what a window shows above and over its page.
pub enum MenuRequest {
    /// The application's menu. With no items there is none.
    Bar(Arc<[MenuItem]>),
    /// A menu at a point of the page, or at the mouse, in place of any that is open.
    Popup(Arc<[MenuItem]>, Option<(f32, f32)>, OnPopupClosed),
    /// Closes that.
    Dismiss,
    /// Text by the mouse, or none.
    Tooltip(Option<String>),
    /// The one colour scheme that the page has. With none, drawn menus follow the desktop's.
    Scheme(Option<ColorScheme>),
}

/// An icon in the tray.
pub struct Tray {
    /// The app's id.
    pub app_id: String,
    /// The app's name.
    pub title: String,
    /// The width and height of its picture.
    pub size: (u32, u32),
    /// The picture, as RGBA that is not premultiplied.
    pub pixels: Vec<u8>,
    /// The rest.
    pub options: TrayOptions,
    /// Hears its events, on another thread.
    pub listener: Arc<dyn Fn(TrayEvent) + Send + Sync>,
}

/// News of an icon.
#[derive(Clone, Copy, Debug)]
pub enum TrayEvent {
    /// The user clicked it.
    Click,
    /// The user chose the item with this id from its menu.
    Chosen(u32),
    /// The desktop's tray has come back, or with false has gone.
    Shown(bool),
}

/// Hears a shortcut, on another thread.
pub type ShortcutListener = Arc<dyn Fn() + Send + Sync>;
