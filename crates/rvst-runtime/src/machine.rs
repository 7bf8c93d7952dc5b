//! What `rvst doctor` reports.

use rvst_engine::{Engine, EngineOptions};
use rvst_window::probe;
use serde_json::{Value, json};

/// The display, the GPU and the number of font families.
pub fn describe_machine() -> Value {
    let fonts = Engine::new(EngineOptions::default()).text.system_family_count();
    json!({ "display": probe::display(), "gpu": probe::gpu(), "systemFonts": fonts })
}
