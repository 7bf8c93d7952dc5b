//! `__rvst.tray`.

use serde::{Deserialize, Serialize};

use super::menus::MenuItem;
use crate::service::service;

service! {
    /// Puts icons in the desktop's tray. Script numbers them, and hears `trayClicked`.
    Trays {
        /// Adds an icon or changes it. With no picture it is the app's icon. The job then settles.
        json show(job: u32, tray: u32, options: TrayOptions) with picture;
        /// Takes one away. The job then settles.
        numbers remove(job: u32, tray: u32);
        /// For the harness: the app's icons, oldest first.
        json shown() -> Vec<TrayOptions>;
        /// For the harness: clicks one of those, or chooses an item of its menu.
        json activate(place: usize, item: Option<u32>);
    }
}

/// All of an icon but its picture.
#[derive(Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct TrayOptions {
    pub tooltip: String,
    pub menu: Vec<MenuItem>,
    /// Otherwise a click opens the menu.
    pub hears_clicks: bool,
}
