//! An app on a thread of its own, driven by harness commands.

use std::path::Path;
use std::time::Duration;

use rvst_inspect::snapshot::SceneSnapshot;
use rvst_runtime::control::Remote;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::{App, Target};

/// Why an app could not start, or a session could not do what it was asked.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The app could not be found, or failed while it mounted.
    #[error("{0}")]
    Start(String),
    /// The command was refused, and the session goes on.
    #[error("{0}")]
    Command(String),
    /// The app is gone.
    #[error("the app has ended. {0}")]
    Ended(String),
}

impl Error {
    pub(crate) fn start(cause: impl std::fmt::Display) -> Self {
        Self::Start(cause.to_string())
    }
}

/// One of the app's open windows.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[non_exhaustive]
pub struct WindowInfo {
    /// What [`HeadlessSession::use_window`] takes.
    pub id: u32,
    /// Its title.
    pub title: String,
    /// The address of its page.
    pub url: String,
}

/// A running app. Its clock moves only when told to, and any number can run at once.
pub struct HeadlessSession {
    remote: Remote,
    errors: Vec<String>,
}

impl HeadlessSession {
    /// Mounts a bundle, an `index.html` or a folder that holds one.
    ///
    /// # Panics
    /// When [`Self::try_new`] would fail.
    pub fn new(app: impl AsRef<Path>, width: u32, height: u32) -> Self {
        Self::try_new(app, width, height).unwrap_or_else(|error| panic!("{error}"))
    }

    /// Mounts an app, and waits for its pending fonts and images.
    ///
    /// ```
    /// let missing = rvst_shell::HeadlessSession::try_new("nowhere/app.js", 800, 600);
    /// assert!(missing.is_err_and(|error| error.to_string().contains("nowhere")));
    /// ```
    pub fn try_new(app: impl AsRef<Path>, width: u32, height: u32) -> Result<Self, Error> {
        App::new(app).headless(width, height)
    }

    pub(crate) fn mount(remote: Remote) -> Result<Self, Error> {
        let mut session = Self { remote, errors: Vec::new() };
        match session.advance(Duration::ZERO) {
            Ok(()) => Ok(session),
            Err(Error::Start(cause) | Error::Command(cause) | Error::Ended(cause)) => {
                Err(Error::Start(cause))
            }
        }
    }

    /// Runs any harness command and returns its reply.
    pub fn send(&mut self, command: Value) -> Result<Value, Error> {
        let reply = self.remote.send(command).map_err(|ended| Error::Ended(ended.0))?;
        self.errors.extend(
            reply["errors"]
                .as_array()
                .into_iter()
                .flatten()
                .filter_map(Value::as_str)
                .map(str::to_owned),
        );
        match reply["error"].as_str() {
            Some(error) => Err(Error::Command(error.to_owned())),
            None => Ok(reply),
        }
    }

    fn aim(&mut self, name: &str, Target(mut command): Target) -> Result<Value, Error> {
        command["cmd"] = name.into();
        self.send(command)
    }

    /// The scene as it is now.
    ///
    /// # Panics
    /// When the app has ended.
    pub fn snapshot(&mut self) -> SceneSnapshot {
        let reply = self
            .send(json!({ "cmd": "snapshot", "full": true }))
            .unwrap_or_else(|error| panic!("{error}"));
        serde_json::from_value(reply)
            .unwrap_or_else(|error| panic!("the snapshot is damaged: {error}"))
    }

    /// Clicks as a user would. It fails if something covers the target.
    pub fn click(&mut self, target: impl Into<Target>) -> Result<(), Error> {
        self.aim("click", target.into()).map(drop)
    }

    /// Moves the pointer over a target.
    pub fn hover(&mut self, target: impl Into<Target>) -> Result<(), Error> {
        self.aim("hover", target.into()).map(drop)
    }

    /// Gives a target the focus.
    pub fn focus(&mut self, target: impl Into<Target>) -> Result<(), Error> {
        self.aim("focus", target.into()).map(drop)
    }

    /// Turns the wheel over a target by this many pixels, downwards.
    pub fn scroll(&mut self, target: impl Into<Target>, delta: f64) -> Result<(), Error> {
        let mut target = target.into();
        target.0["delta"] = delta.into();
        self.aim("scroll", target).map(drop)
    }

    /// Presses a key for each character.
    pub fn type_text(&mut self, text: &str) -> Result<(), Error> {
        self.send(json!({ "cmd": "type", "text": text })).map(drop)
    }

    /// Presses a key or a chord, such as `Enter` or `Control+a`.
    pub fn key(&mut self, key: &str) -> Result<(), Error> {
        self.send(json!({ "cmd": "key", "key": key })).map(drop)
    }

    /// Changes the size of the viewport.
    pub fn resize(&mut self, width: u32, height: u32) -> Result<(), Error> {
        self.send(json!({ "cmd": "resize", "width": width, "height": height })).map(drop)
    }

    /// Moves the clock on, running timers and animations on the way.
    pub fn advance(&mut self, time: Duration) -> Result<(), Error> {
        self.send(json!({ "cmd": "wait", "ms": time.as_secs_f64() * 1000.0 })).map(drop)
    }

    /// Evaluates an expression in the page, and awaits it if it is a promise.
    pub fn eval(&mut self, js: &str) -> Result<Value, Error> {
        self.send(json!({ "cmd": "eval", "js": js })).map(|mut reply| reply["value"].take())
    }

    /// Writes the picture as a PNG.
    pub fn screenshot(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path
            .as_ref()
            .to_str()
            .ok_or_else(|| Error::Command("the path is not Unicode".to_owned()))?;
        self.send(json!({ "cmd": "screenshot", "path": path })).map(drop)
    }

    /// The open windows, oldest first.
    pub fn windows(&mut self) -> Result<Vec<WindowInfo>, Error> {
        let listed = self.send(json!({ "cmd": "windows" }))?["windows"].take();
        serde_json::from_value(listed).map_err(|error| Error::Command(error.to_string()))
    }

    /// Sends later commands to this window.
    pub fn use_window(&mut self, id: u32) -> Result<(), Error> {
        self.send(json!({ "cmd": "use_window", "id": id })).map(drop)
    }

    /// The app's uncaught errors since the last call.
    pub fn take_errors(&mut self) -> Vec<String> {
        std::mem::take(&mut self.errors)
    }
}

impl Drop for HeadlessSession {
    fn drop(&mut self) {
        self.remote.quit(0);
    }
}
