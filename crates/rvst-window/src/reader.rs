//! Joins the window to screen readers, through AccessKit.

use accesskit::{ActionHandler, ActionRequest, ActivationHandler, DeactivationHandler, TreeUpdate};
use accesskit_winit::Adapter;
use rvst_traits::{WindowEvent, WindowId};
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use crate::queue::Queue;

/// Passes on what AccessKit says, which may be on any thread.
struct Relay(Queue, WindowId);

impl Relay {
    fn begin_session(&self, listens: bool) {
        self.0.request(self.1, |requests| {
            requests.reader_session += 1;
            requests.trees.clear();
            let session = listens.then_some(requests.reader_session);
            requests.news.push(WindowEvent::Reader(session));
        });
    }
}

impl ActivationHandler for Relay {
    /// The tree follows from the app's thread, which this must not wait for.
    fn request_initial_tree(&mut self) -> Option<TreeUpdate> {
        self.begin_session(true);
        None
    }
}

impl DeactivationHandler for Relay {
    fn deactivate_accessibility(&mut self) {
        self.begin_session(false);
    }
}

impl ActionHandler for Relay {
    fn do_action(&mut self, request: ActionRequest) {
        self.0.request(self.1, |requests| requests.news.push(WindowEvent::ReaderAction(request)));
    }
}

pub(crate) fn attach(
    event_loop: &ActiveEventLoop,
    window: &Window,
    queue: &Queue,
    id: WindowId,
) -> Option<Adapter> {
    #[cfg(target_os = "linux")]
    if !crate::desktop::bus::may_exist() {
        return None;
    }
    let relay = || Relay(queue.clone(), id);
    Some(Adapter::with_direct_handlers(event_loop, window, relay(), relay(), relay()))
}
