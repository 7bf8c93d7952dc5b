//! What Rust tells script without being asked.

use rvst_core::input::{InputEvent, Key};
use rvst_core::{NodeId, Viewport};
use serde::Serialize;

use crate::services::accessibility::ReaderAction;
use crate::services::application::Opened;
use crate::services::commands::Rejection;
use crate::services::debugging::LoadStep;
use crate::services::delegate::Navigation;
use crate::services::desktop::NoticeEvent;
use crate::services::dialogs::Choice;
use crate::services::fonts::FaceStatus;
use crate::services::indexed_db::{ConnectionId, SessionId};
use crate::services::locks::LockId;
use crate::services::media::LoadedPicture;
use crate::services::network::{HttpEvent, HttpHead, SocketEvent};
use crate::services::ports::PortId;
use crate::services::processes::ProcessEvent;
use crate::services::watching::FileChange;
use crate::services::window::OutsideDrag;
use crate::services::windows::WindowId;
use crate::services::workers::WorkerError;
use crate::{AnyJson, Error, RealmId};

/// A message, which reaches the bridge's `onMessage(topic)` in a task of its own.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(tag = "topic", content = "data", rename_all = "camelCase")]
pub enum Message {
    /// Tells the developer of something that was skipped.
    Warning(String),
    /// Something that the page shows has loaded, so it needs a frame.
    Repaint,
    /// A picture that script asked for has loaded or failed.
    Image(LoadedPicture),
    /// The decoding with this ticket has ended, and with true has succeeded.
    Decoded(u32, bool),
    /// The placeholder canvas with this handle has new pixels, of this width and height.
    Committed(u32, u32, u32),
    /// The preload with this ticket has ended, and with true has succeeded.
    Preloaded(u32, bool),
    /// The pictures that `Media.awaitStyledPictures` found have all loaded or failed.
    StyledPicturesLoaded,
    /// Layout has moved the scroll offsets of these nodes.
    Scrolled(Vec<NodeId>),
    /// A font face has a new status.
    FontStatus(u32, FaceStatus),
    /// A sheet has been read, and takes effect when styles are next updated.
    SheetArrived,
    /// A link's sheet and its imports have loaded, or with false have failed.
    LinkSettled(NodeId, bool),
    /// A change of style has started or ended an animation.
    AnimationsChanged,
    /// An element of SMIL has begun, or with false has ended.
    SvgAnimation(NodeId, bool),

    /// The user did something.
    Input(InputEvent),
    /// The window's size, scale or colour scheme has changed.
    Viewport(Viewport),
    /// The window was hidden completely, or shown again.
    Visible(bool),
    /// The window was maximized, minimized, made full screen or restored.
    WindowState,
    /// The window's screen has another refresh rate.
    RefreshRate,
    /// Something from another program is being dragged over the window, or was dropped on it.
    Dragged(OutsideDrag),
    /// The user asked to close the window, which the page may refuse.
    CloseRequested,
    /// The same, for every window: a tray icon does not keep the page.
    QuitRequested,
    /// The page must close. It may be told how many milliseconds it has for its last work.
    Quit(Option<u32>),
    /// A screen reader began to listen, in a session of this number, or the last one stopped.
    Reader(Option<u64>),
    /// A screen reader asks for something.
    ReaderAction(ReaderAction),
    /// The user has answered the dialog with this id.
    Dialog(u32, Choice),
    /// The user chose the menu item with this id.
    MenuChosen(u32),
    /// The user chose an item with this role, for this page.
    MenuRole(String),
    /// The user clicked the tray icon with this id.
    TrayClicked(u32),
    /// The user pressed the shortcut with this id.
    Shortcut(u32),
    /// Something became of the notification with this id.
    Notification(u32, NoticeEvent),

    /// The user pressed Control+C in a terminal.
    Interrupt(Key),
    /// The user pasted this there.
    Paste(String),
    /// The raw bytes of keys or of a paste.
    Typed(Vec<u8>),

    /// A message waits at a port.
    PortMessage(PortId),
    /// The other end of a port has closed.
    PortOrphaned(PortId),
    /// One of the realm's workers has left an error uncaught.
    WorkerError(RealmId, Box<WorkerError>),
    /// For a debugger: this method of a worker's console has printed this text.
    WorkerConsole(String, String),
    /// One of them has ended.
    WorkerEnded(RealmId),
    /// A frame or a parent has made a call, which `Frames.hear` gives.
    Reached,
    /// A note from the page around this one.
    FromParent(AnyJson),
    /// A note from one of the page's frames.
    FromFrame(WindowId, AnyJson),
    /// A frame has a new picture.
    FramePainted(WindowId),
    /// A frame's page has asked something of its window. This is a `WindowCommand`.
    FrameCommand(WindowId, AnyJson),
    /// A frame has ended.
    FrameClosed(WindowId),
    /// Another window has changed `localStorage`. This is the event that it gave.
    Storage(String),
    /// A lock that was waited for is now held.
    LockGranted(LockId),
    /// Another request has taken a lock away.
    LockStolen(LockId),
    /// A connection's database is to go from one version to another, or to be deleted.
    VersionChange(ConnectionId, f64, Option<f64>),
    /// The connections to a database have all closed, or with true some stay open.
    ConnectionsAnswered(String, bool),
    /// No other process is using IndexedDB's file any more.
    SessionReady(SessionId),

    /// The earliest queued operation on a file has finished.
    FileDone,
    /// Files have changed under the watch with this id.
    FilesChanged(u32, FileChange),
    /// Something happened to the child process with this id.
    Process(u32, ProcessEvent),
    /// The job with this id has ended.
    Settled(u32, Result<Option<String>, Error>),
    /// The download of the job with this id has so many bytes, of so many.
    UpdateProgress(u32, f64, f64),
    /// Another launch has handed over what it was given.
    Opened(Opened),
    /// The transfer with this id has gone on.
    Http(u32, HttpEvent),
    /// Something happened to the WebSocket with this id.
    Socket(u32, SocketEvent),
    /// The operation of `crypto.subtle` with this id has its outcome.
    CryptoDone(u32),
    /// The app's command that was invoked with this id has returned.
    Invoked(u32, Result<AnyJson, Rejection>),
    /// JSON from `rvst dev`.
    DevServer(String),
    /// The debugging server has sent something.
    Debugging,
    /// For a debugger: the load with this id has taken a step, so many seconds after 1970.
    LoadStep(u32, f64, LoadStep),

    /// The delegate has answered the request with this id, or with null has dropped it.
    Responded(u32, Option<HttpHead>),
    /// A script from the delegate. With an id, it wants the result.
    Evaluate(String, Option<u32>),
    /// The delegate sends the page elsewhere.
    Navigate(Navigation),

    /// A harness command waits to be taken.
    Command,
    /// The harness has cancelled the command that is running.
    Cancel,
    /// The time that `Harness.ring` was given has passed.
    Ring,
    /// It is this realm's turn, and the virtual clock has come to this time.
    Turn(f64),
}
