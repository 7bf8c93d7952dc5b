//! How to run an app: the command's flags, after parsing.

use std::path::{Path, PathBuf};

use rvst_core::ColorScheme;
use rvst_protocol::{Clock, ScriptEngine};
use rvst_traits::Renderer;
use serde::Deserialize;
use serde_json::Value;

/// Who drives the app besides its user.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Control {
    /// Nobody.
    #[default]
    None,
    /// The harness protocol on stdin and stdout.
    Harness,
    /// One command, whose result is printed.
    Once {
        /// How long the app runs first, in milliseconds.
        settle: f64,
        /// A harness command.
        command: Value,
        /// The field of its reply to print.
        print: String,
    },
}

/// Everything that is chosen for one run.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
#[allow(missing_docs, reason = "the fields are the flags of the same names")]
pub struct Config {
    pub size: Option<(f32, f32)>,
    pub scale: Option<f32>,
    pub color_scheme: Option<ColorScheme>,
    pub engine: ScriptEngine,
    pub renderer: Renderer,
    pub clock: Clock,
    pub data_dir: Option<PathBuf>,
    pub trace: Option<PathBuf>,
    pub headless: bool,
    pub terminal: Option<crate::TerminalConfig>,
    pub control: Control,
    /// Whether the first window is empty and hidden, and only keeps the app open for a debugger.
    pub starts_blank: bool,
    /// The app's own arguments.
    pub args: Vec<String>,
    /// Whether its user may have no terminal in which to read why it failed.
    pub packaged: bool,
    /// The program that its user started. In a package for Node, the process is another.
    pub launcher: Option<PathBuf>,
}

/// `RVST_CONFIG` is not the JSON that it should be.
#[derive(Debug, thiserror::Error)]
#[error("RVST_CONFIG is wrong: {0}")]
pub struct ConfigError(#[from] serde_json::Error);

impl Config {
    /// The command line belongs to the app's users, so settings come as JSON in `RVST_CONFIG`.
    pub fn from_environment() -> Result<Self, ConfigError> {
        let given = std::env::var("RVST_CONFIG").ok();
        let given: Option<Self> = given.map(|json| serde_json::from_str(&json)).transpose()?;
        let args = std::env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned());
        let launcher = std::env::current_exe().ok();
        Ok(Self { args: args.collect(), launcher, ..given.unwrap_or_default() })
    }

    /// Whether the run is a tool's, and so must keep away from the user's own data.
    pub fn is_tested(&self) -> bool {
        self.headless || !matches!(self.control, Control::None)
    }

    /// The program that `rvst package` made, if that is what runs.
    pub(crate) fn package(&self) -> Option<&Path> {
        self.launcher.as_deref().filter(|_| self.packaged)
    }
}
