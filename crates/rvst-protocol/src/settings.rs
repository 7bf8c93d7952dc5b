//! What the bridge knows before its script starts.

use rvst_core::Viewport;
use serde::{Deserialize, Serialize};

use crate::services::frames::FrameSettings;
use crate::services::ports::PortId;
use crate::services::terminal::Destination;
use crate::services::windows::WindowId;

/// Names one of an app's realms. The first is 1, and none is used twice.
pub type RealmId = u32;

/// What the host knows before the app starts.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    /// Tells this realm from the app's others. The first is 1.
    pub realm: RealmId,
    /// The document's first address, or that of the worker's script.
    pub url: String,
    /// For a page.
    pub window: Option<WindowSettings>,
    /// For a page in an `<iframe>`.
    pub frame: Option<FrameSettings>,
    /// For a worker.
    pub worker: Option<WorkerSettings>,
    /// A worker has the default one.
    pub viewport: Viewport,
    /// Where the realm's time comes from.
    pub clock: Clock,
    /// What the app's virtual clock said when this realm was made.
    pub time_origin: f64,
    /// Whether the realm may not begin until the virtual clock gives it a turn.
    pub waits_for_turn: bool,
    /// What runs its script.
    pub engine: ScriptEngine,
    /// Decides keyboard shortcuts and `navigator.platform`.
    #[cfg_attr(feature = "typescript", ts(type = "'linux' | 'macos' | 'windows'"))]
    pub platform: &'static str,
    /// The user's language, as a BCP 47 tag.
    pub locale: String,
    /// Whether there is no window.
    pub headless: bool,
    /// Where a terminal app's frames go.
    pub terminal: Option<Destination>,
    /// Whether `--trace` was given.
    pub tracing: bool,
    /// Whether `rvst dev` serves the realm's modules.
    pub has_dev_server: bool,
    /// Whether the page is a target of the DevTools protocol, or the worker may belong to one.
    pub is_debuggable: bool,
    /// Whether a framework such as Tauri stands between the realm and the system.
    pub is_managed: bool,
}

/// The window that a page is in.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct WindowSettings {
    pub id: WindowId,
    pub name: String,
    pub opener: Option<WindowId>,
    /// The window that opened it, even under `noopener`.
    pub opened_by: Option<WindowId>,
    /// The port at which other windows' messages arrive.
    pub inbox: PortId,
    /// Whether the page before this one has handed anything on.
    pub has_session: bool,
}

/// How a worker was started.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct WorkerSettings {
    pub is_module: bool,
    pub name: String,
    /// Its end of the channel to its owner.
    pub port: PortId,
    /// `rvst dev` serves even a classic worker as a module, and sets this.
    pub is_imported: bool,
}

/// What runs the app's script.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum ScriptEngine {
    /// V8, in Node.
    Node,
    /// The embedded QuickJS.
    #[default]
    QuickJs,
    /// QuickJS as WebAssembly, with no files and no network.
    Sandbox,
}

/// Where the app's time comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Clock {
    /// The machine.
    #[default]
    Real,
    /// A clock that moves only when a command waits.
    Virtual,
}
