//! Keeps the window's size and position between runs.

use std::path::PathBuf;

use rvst_core::Viewport;
use rvst_window::{Placement, WindowState};
use serde::{Deserialize, Serialize};

use crate::Launch;
use crate::folders::{Folder, privacy};
use crate::services::files::write_atomically;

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
    pub(super) fn open(launch: &Launch) -> Option<(Self, Option<Placement>)> {
        let (config, options) = (&launch.config, &launch.app.manifest.window);
        if !options.remember || config.size.is_some() || !launch.folders.are_kept() {
            return None;
        }
        let file = launch.folders.find(Folder::Data)?.join("window.json");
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
