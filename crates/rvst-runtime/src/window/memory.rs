//! Keeps a window's size and position between runs.

use std::path::PathBuf;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use rvst_core::Viewport;
use rvst_services::files::write_atomically;
use rvst_services::folders::{Folder, privacy};
use rvst_traits::{Placement, WindowState};
use serde::{Deserialize, Serialize};

use super::Window;
use crate::App;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
struct Record {
    /// The manifest's size at the time. When the app's author changes that, it counts again.
    declared: (f32, f32),
    #[serde(flatten)]
    placement: Placement,
}

pub(super) struct Memory {
    file: PathBuf,
    record: Record,
}

impl Memory {
    /// The memory for this run, unless it is to have none, and where the last run left the window.
    pub(super) fn open(app: &App, window: &Window) -> Option<(Self, Option<Placement>)> {
        let options = &window.options;
        if !options.remember || !app.folders.are_kept() {
            return None;
        }
        let name = match window.id {
            1 => "window.json".to_owned(),
            _ => format!("window-{}.json", utf8_percent_encode(&window.name(), NON_ALPHANUMERIC)),
        };
        let file = app.folders.find(Folder::Data)?.join(name);
        let declared = (options.width, options.height);
        let fits = |side: f32| (1.0..=Viewport::MAX_PIXELS as f32).contains(&side);
        let kept = std::fs::read(&file)
            .ok()
            .and_then(|text| serde_json::from_slice::<Record>(&text).ok())
            .filter(|kept| kept.declared == declared)
            .map(|kept| kept.placement)
            .filter(|kept| fits(kept.size.0) && fits(kept.size.1));
        let fresh = Placement { position: None, size: declared, maximized: false };
        Some((Self { file, record: Record { declared, placement: kept.unwrap_or(fresh) } }, kept))
    }

    pub(super) fn keep(&mut self, state: &WindowState) {
        let placement = self.record.placement.after(state);
        if placement != std::mem::replace(&mut self.record.placement, placement)
            && let (Some(folder), Ok(text)) = (self.file.parent(), serde_json::to_vec(&self.record))
        {
            // A window that opens in its usual place is no harm to speak of.
            let _ = privacy::make_folder(folder).and_then(|()| write_atomically(&self.file, &text));
        }
    }
}
