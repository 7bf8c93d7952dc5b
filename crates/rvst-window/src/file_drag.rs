//! Files that another program drags over the window.
//!
//! winit reports them one by one and with no position, so they are gathered for a moment, and the
//! pointer is looked up for as long as they hover.

use std::path::Path;
use std::time::{Duration, Instant};

use rvst_traits::{DragStage, OutsideDrag, Transfer};
use winit::event::WindowEvent as PlatformEvent;
use winit::window::Window;

use crate::x11_pointer::Pointer;

const TICK: Duration = Duration::from_millis(50);

/// A drag under way.
pub(crate) struct Hovering {
    stage: DragStage,
    paths: Vec<String>,
    pub(crate) due: Instant,
    pointer: Pointer,
}

impl Hovering {
    pub(crate) fn note(drag: &mut Option<Self>, event: &PlatformEvent) {
        let (stage, path): (_, Option<&Path>) = match event {
            PlatformEvent::HoveredFile(path) => (DragStage::Over, Some(path)),
            PlatformEvent::DroppedFile(path) => (DragStage::Drop, Some(path)),
            PlatformEvent::HoveredFileCancelled if drag.is_some() => (DragStage::Leave, None),
            _ => return,
        };
        let drag = drag.get_or_insert_with(|| Self {
            stage,
            paths: Vec::new(),
            due: Instant::now(),
            pointer: Pointer::connect(),
        });
        if std::mem::replace(&mut drag.stage, stage) != stage {
            drag.paths.clear();
        }
        let path = path.map(|path| path.to_string_lossy().into_owned());
        drag.paths.extend(path.filter(|path| !drag.paths.contains(path)));
        // Where the pointer cannot be looked up, the mouse reports itself soon after a drop.
        let waits = stage != DragStage::Drop || !cfg!(target_os = "linux");
        drag.due = Instant::now() + if waits { TICK } else { Duration::ZERO };
    }

    /// The next step, once it is due. `mouse` is where the mouse was last seen.
    pub(crate) fn step(
        drag: &mut Option<Self>,
        window: &Window,
        scale: f32,
        mouse: (f32, f32),
    ) -> Option<OutsideDrag> {
        let mut due = drag.take_if(|drag| drag.due <= Instant::now())?;
        let (x, y) = due.pointer.locate(window, scale).unwrap_or(mouse);
        let data = Transfer { paths: due.paths.clone(), ..Transfer::default() };
        let step = OutsideDrag { stage: due.stage, data, x, y };
        due.due = Instant::now() + TICK;
        *drag = Some(due).filter(|drag| drag.stage == DragStage::Over);
        Some(step)
    }
}
