//! Carries requests from other threads to the windows'.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use accesskit::TreeUpdate;
use rvst_core::{ColorScheme, Preferences};
use rvst_display_list::DisplayList;
use rvst_traits::{
    Command, Dialog, MenuRequest, OnChoice, WindowEvent, WindowId, WindowListener, WindowOptions,
};
use winit::event_loop::EventLoopProxy;

pub(crate) type Job = Box<dyn FnOnce() + Send>;

/// Input that winit does not report. Places are in the display server's own units.
#[cfg(target_os = "linux")]
pub(crate) enum SideInput {
    Drag(rvst_traits::OutsideDrag),
    /// By how much the fingers have spread.
    Pinch(f64),
}

/// What waits for one window.
#[derive(Default)]
pub(crate) struct Requests {
    /// Until it has opened.
    pub(crate) opening: Option<(WindowOptions, WindowListener)>,
    /// Only the newest frame matters.
    pub(crate) frame: Option<Arc<DisplayList>>,
    pub(crate) commands: Vec<Command>,
    pub(crate) dialogs: Vec<(Dialog, OnChoice)>,
    pub(crate) menus: Vec<MenuRequest>,
    #[cfg(target_os = "linux")]
    pub(crate) side_input: Vec<SideInput>,
    pub(crate) trees: Vec<TreeUpdate>,
    /// Counts the comings and goings of screen readers, each of which needs a whole tree first.
    pub(crate) reader_session: u64,
    /// For the listener, from the desktop's other threads.
    pub(crate) news: Vec<WindowEvent>,
}

#[derive(Default)]
pub(crate) struct Pending {
    /// A window closes when its entry has gone.
    pub(crate) windows: BTreeMap<WindowId, Requests>,
    /// The desktop's, where winit does not know it.
    pub(crate) color_scheme: Option<ColorScheme>,
    pub(crate) preferences: Preferences,
    /// The addresses that the system has asked the app to open, until a window can hear of them.
    pub(crate) opened: Vec<String>,
    /// Work that the system allows only on the windows' thread.
    pub(crate) jobs: Vec<Job>,
    pub(crate) proxy: Option<EventLoopProxy<()>>,
}

/// It can be used before the event loop runs.
#[derive(Clone, Default)]
pub(crate) struct Queue(Arc<Mutex<Pending>>);

impl Queue {
    pub(crate) fn lock(&self) -> MutexGuard<'_, Pending> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes a change, and wakes the event loop to see it.
    pub(crate) fn change(&self, edit: impl FnOnce(&mut Pending)) {
        let mut pending = self.lock();
        edit(&mut pending);
        // The loop is gone only while the process ends.
        let _ = pending.proxy.as_ref().map(|proxy| proxy.send_event(()));
    }

    pub(crate) fn request(&self, id: WindowId, add: impl FnOnce(&mut Requests)) {
        self.change(|pending| _ = pending.windows.get_mut(&id).map(add));
    }
}
