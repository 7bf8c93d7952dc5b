//! What an app needs of the desktop, as traits that a shell implements.
//!
//! The runtime knows only these, so a headless build leaves out winit and the GPU.

mod event;
mod menu;
mod notification;
mod options;
mod shell;
mod state;

pub use event::{WindowEvent, WindowListener};
pub use menu::{MenuRequest, OnDone, OnPopupClosed, ShortcutListener, Tray, TrayEvent};
pub use notification::{NoticeListener, NoticeSender, Notifier};
pub use options::{Renderer, WindowOptions};
pub use rvst_protocol::services::clipboard::{Board, Transfer};
pub use rvst_protocol::services::desktop::{Notice, NoticeEvent};
pub use rvst_protocol::services::dialogs::{
    Choice, Dialog, FileFilter, FileOptions, Level, MessageOptions,
};
pub use rvst_protocol::services::menus::{Accelerator, MenuItem, MenuItemKind};
pub use rvst_protocol::services::trays::TrayOptions;
pub use rvst_protocol::services::window::{Command, DragStage, OutsideDrag, WindowState};
pub use rvst_protocol::services::windows::WindowId;
pub use shell::{OnChoice, SessionEnd, Shell, ShellError};
pub use state::Placement;
