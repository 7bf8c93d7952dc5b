//! Chooses where a terminal app's frames go, before its script engine starts.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rvst_core::{CELL, ColorScheme, Viewport};
use rvst_protocol::services::terminal::Destination;
use rvst_terminal::{Background, Modes, tty};
use serde::Deserialize;

use super::listener::listener;
use crate::control::Remote;
use crate::window::Window;
use crate::{App, Clock, Config, Control, LaunchError};

pub(super) const FULL_SCREEN: Modes = Modes { fullscreen: true, mouse: true };
const USUAL_SIZE: (f32, f32) = (80.0, 24.0);
/// How long the first frame waits for the terminal to name its background. A later answer counts too.
const ANSWER_DELAY: Duration = Duration::from_millis(100);

/// What applies when stdout turns out not to be a terminal.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(default)]
pub struct TerminalConfig {
    /// How long the app runs before its frame is printed, in milliseconds.
    pub settle: f64,
    /// The clock that it runs on.
    pub clock: Clock,
}

impl Default for TerminalConfig {
    fn default() -> Self {
        Self { settle: 1000.0, clock: Clock::Real }
    }
}

/// What the terminal has said of itself.
pub(super) struct Known {
    pub size: (usize, usize),
    pub ground: Background,
    /// What `--color-scheme` said, which outranks the terminal.
    pub chosen: Option<ColorScheme>,
    pub has_answered: bool,
}

impl Known {
    pub fn viewport(&self) -> Viewport {
        Viewport {
            width: self.size.0 as f32 * CELL.width,
            height: self.size.1 as f32 * CELL.height,
            scale: 1.0,
            preferences: Default::default(),
            color_scheme: self.chosen.unwrap_or(self.ground.scheme()),
        }
    }
}

/// An app's terminal. The thread that listens to it shares what is known.
#[derive(Clone)]
pub(crate) struct Link {
    pub(crate) destination: Destination,
    known: Arc<(Mutex<Known>, Condvar)>,
    asked_at: Instant,
}

impl Link {
    pub(super) fn known(&self) -> MutexGuard<'_, Known> {
        self.known.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn note_answered(&self) {
        self.known().has_answered = true;
        self.known.1.notify_all();
    }

    /// The viewport, once the terminal has answered or has had its time.
    pub(crate) fn await_viewport(&self) -> Viewport {
        let left = ANSWER_DELAY.saturating_sub(self.asked_at.elapsed());
        drop(self.known.1.wait_timeout_while(self.known(), left, |known| !known.has_answered));
        self.known().viewport()
    }
}

/// The app's terminal, if it is to have one. `--size` counts its cells.
pub(crate) fn prepare(config: &mut Config) -> Result<Option<Link>, LaunchError> {
    let Some(piped) = config.terminal else { return Ok(None) };
    let (columns, rows) = config.size.unwrap_or(USUAL_SIZE);
    let most = [CELL.width, CELL.height].map(|cell| Viewport::MAX_PIXELS as f32 / cell);
    if !(1.0..=most[0]).contains(&columns) || !(1.0..=most[1]).contains(&rows) {
        return Err(LaunchError::TerminalSize { columns, rows, most });
    }
    let known = Known {
        size: (columns as usize, rows as usize),
        ground: Background::Assumed(config.color_scheme.unwrap_or(ColorScheme::Dark)),
        chosen: config.color_scheme,
        has_answered: true,
    };
    let destination = if config.headless || !matches!(config.control, Control::None) {
        Destination::Headless
    } else if tty::is_available() {
        Destination::Tty
    } else {
        config.clock = piped.clock;
        Destination::Pipe
    };
    let known = Arc::new((Mutex::new(known), Condvar::new()));
    Ok(Some(Link { destination, known, asked_at: Instant::now() }))
}

/// Gives a window its size in cells, and the process's terminal if it is to be drawn there.
pub(crate) fn attach(app: &Arc<App>, window: &Arc<Window>) -> std::io::Result<()> {
    let Some(link) = &window.terminal else { return Ok(()) };
    // Held, so that the listener hears nothing before the size is known.
    let mut known = link.known();
    if link.destination == Destination::Tty {
        known.has_answered = false;
        known.ground = Background::Assumed(known.chosen.unwrap_or_else(scheme_in_environment));
        known.size = tty::open(FULL_SCREEN, listener(link.clone(), app.clone(), window.clone()))?;
    }
    window.set_viewport(known.viewport());
    Ok(())
}

/// Ends an app whose stdout is a pipe once it has settled, which prints its frame.
pub(crate) fn print_when_settled(remote: Remote) {
    std::thread::spawn(move || {
        let settle = remote.app.config.terminal.unwrap_or_default().settle;
        let settled = remote.send(serde_json::json!({ "cmd": "wait", "ms": settle }));
        remote.quit(i32::from(settled.is_err()));
    });
}

/// Some terminals put the palette's entries for their text and their background in `COLORFGBG`.
fn scheme_in_environment() -> ColorScheme {
    match std::env::var("COLORFGBG").unwrap_or_default().rsplit(';').next() {
        Some("7" | "15") => ColorScheme::Light,
        _ => ColorScheme::Dark,
    }
}
