//! What an app needs of the desktop, as traits that a shell implements.
//!
//! The runtime knows only these, so a headless build leaves out winit and the GPU.

mod command;
mod dialog;
mod event;
mod notification;
mod options;
mod shell;
mod state;

pub use command::Command;
pub use dialog::{Choice, Dialog, FileFilter, FileOptions, Level, MessageOptions, OnChoice};
pub use event::{DragStage, FileDrag, WindowEvent, WindowListener};
pub use notification::{Notice, NoticeEvent, NoticeListener, Notifier};
pub use options::{Renderer, WindowOptions};
pub use shell::{SessionEnd, Shell, ShellError, WindowId};
pub use state::{Placement, WindowState};
