//! The app's side of its window: turns the window's events into messages for the bridge.

mod memory;

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rvst_core::Viewport;
use rvst_core::input::InputEvent;
use rvst_window::{WindowEvent, WindowHandle, WindowLoop, WindowOptions, WindowState};

use self::memory::Memory;
use crate::services::accessibility;
use crate::{Launch, Mailbox, output};

/// How long an app may ignore a request to close before the process ends without it.
const CLOSE_GRACE: Duration = Duration::from_millis(1500);

/// What the window last said of itself.
#[derive(Clone, Default)]
struct Reported(Arc<Mutex<(WindowState, Option<Memory>)>>);

impl Reported {
    fn lock(&self) -> MutexGuard<'_, (WindowState, Option<Memory>)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn remember(&self) {
        if let (state, Some(memory)) = &mut *self.lock() {
            memory.keep(state);
        }
    }
}

pub(crate) struct WindowLink {
    pub(crate) handle: WindowHandle,
    /// Gives the real viewport once the window has opened.
    pub(crate) opened: Receiver<Viewport>,
    reported: Reported,
}

impl WindowLink {
    /// Prepares a window for an app.
    pub(crate) fn new(launch: &Launch) -> (Self, WindowLoop) {
        let Launch { app, config, viewport, .. } = launch;
        let manifest = &app.manifest;
        let (memory, placement) = Memory::open(launch).unzip();
        let icon = manifest.icon.as_ref().and_then(|path| {
            let warn = |cause: &String| output::log(&format!("rvst: cannot use the icon: {cause}"));
            app.files.read(path).inspect_err(warn).ok().map(|file| file.into_owned())
        });
        let options = WindowOptions {
            title: manifest.window.title.clone().or_else(|| manifest.name.clone()),
            width: viewport.width,
            height: viewport.height,
            placement: placement.flatten(),
            icon,
            app_id: app.id(),
            scale: config.scale,
            color_scheme: config.color_scheme,
            renderer: config.renderer,
            ..manifest.window.clone()
        };
        let (announce, opened) = sync_channel(1);
        let (handle, reported) = (WindowHandle::default(), Reported::default());
        reported.lock().1 = memory;
        let listener = Box::new(listener(launch.mailbox.clone(), announce, reported.clone()));
        (
            Self { handle: handle.clone(), opened, reported },
            WindowLoop { options, handle, listener },
        )
    }

    pub(crate) fn state(&self) -> WindowState {
        self.reported.lock().0
    }

    /// Notes where the window is, for the next run.
    pub(crate) fn remember(&self) {
        self.reported.remember();
    }
}

fn listener(
    mailbox: Arc<Mailbox>,
    announce: SyncSender<Viewport>,
    reported: Reported,
) -> impl FnMut(WindowEvent) {
    let mut announce = Some(announce);
    move |event| match event {
        // These would act on the page once the dialog had gone, long after they were meant.
        WindowEvent::CloseRequested
        | WindowEvent::Files(_)
        | WindowEvent::Input(
            InputEvent::MouseDown { .. }
            | InputEvent::KeyDown(_)
            | InputEvent::Wheel { .. }
            | InputEvent::ImeCommit { .. },
        ) if mailbox.is_awaiting_user() => {}
        WindowEvent::Input(input @ InputEvent::MouseMove { .. }) => {
            mailbox.post_latest("input", input)
        }
        WindowEvent::Input(input) => mailbox.post("input", input),
        WindowEvent::Viewport(viewport) => match announce.take() {
            Some(announce) => drop(announce.send(viewport)),
            None => mailbox.post_latest("viewport", viewport),
        },
        WindowEvent::State { state, settled } => {
            let earlier = std::mem::replace(&mut reported.lock().0, state);
            if earlier.modes() != state.modes() {
                mailbox.post("windowState", ());
            }
            if settled {
                reported.remember();
            }
        }
        WindowEvent::Visible(visible) => mailbox.post("visible", visible),
        WindowEvent::Files(drag) => mailbox.post("files", drag),
        WindowEvent::Reader(session) => mailbox.post("reader", session),
        WindowEvent::ReaderAction(request) => {
            mailbox.post("readerAction", accessibility::describe_action(request))
        }
        WindowEvent::Warning(message) => output::log(&format!("rvst: {message}")),
        WindowEvent::CloseRequested => request_close(mailbox.clone()),
        WindowEvent::Quitting => {
            mailbox.post("quit", 0);
            // The app ends the process itself, as soon as it has said goodbye.
            std::thread::sleep(CLOSE_GRACE * 2);
        }
    }
}

fn request_close(mailbox: Arc<Mailbox>) {
    mailbox.post("closeRequested", ());
    std::thread::spawn(move || {
        // Twice, since the app may also get stuck in answering.
        for _ in 0..2 {
            mailbox.wake();
            std::thread::sleep(CLOSE_GRACE);
            if mailbox.unanswered_for() >= CLOSE_GRACE {
                output::fail("the app did not respond, and was closed");
            }
        }
    });
}
