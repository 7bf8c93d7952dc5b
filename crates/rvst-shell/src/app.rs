//! An app with Rust commands of its own.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use rvst_quickjs::{QuickJs, Scripts};
use rvst_runtime::bundle::Bundle;
use rvst_runtime::{Clock, Config, Launch};
use rvst_services::commands::Commands;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Error, HeadlessSession};

pub(crate) const BRIDGE: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/bridge.rs"));

/// A built app, and the commands that its script can call with `__rvst.invoke`.
#[derive(Clone)]
pub struct App {
    path: PathBuf,
    commands: Commands,
}

impl App {
    /// Takes a bundle, an `index.html` or a folder that holds one.
    pub fn new(path: impl AsRef<Path>) -> Self {
        Self { path: path.as_ref().to_owned(), commands: Commands::default() }
    }

    /// Adds a command. Its argument and its result travel as JSON, and its error rejects the call.
    ///
    /// Each call runs on a thread of its own, so a command may block. A panic rejects the call too.
    #[must_use]
    pub fn command<A: DeserializeOwned, R: Serialize, E: Display>(
        mut self,
        name: &str,
        command: impl Fn(A) -> Result<R, E> + Send + Sync + 'static,
    ) -> Self {
        self.commands.add(name, command);
        self
    }

    /// Opens the app's window, and ends the process when the last window has closed. It returns
    /// only if the app cannot start. Call it on the main thread, before starting any other.
    ///
    /// A program that `rvst package --runtime` has filled runs the app inside it, and ignores the
    /// path. `RVST_CONFIG` may hold settings. One that `rvst dev`, `rvst run` or a package for
    /// Node has started opens nothing, and serves its commands to their app until that ends.
    #[cfg(feature = "window")]
    pub fn run(self) -> Result<(), Error> {
        use rvst_runtime::bundle::{archive::Archive, payload};

        // The `rvst` command looks for these bytes in the program.
        std::hint::black_box(rvst_runtime::BUILD_STAMP);
        if let Some(channel) = rvst_services::commands::Channel::inherited() {
            channel.serve(&self.commands);
            rvst_runtime::ending::exit(0);
        }
        let payload = payload::find();
        let packaged = payload.is_ok();
        let (bundle, scripts) = match payload {
            Err(payload::Error::Missing) => self.locate()?,
            found => {
                let archive = Archive::open(found.map_err(Error::start)?).map_err(Error::start)?;
                rvst_quickjs::open_payload(archive).map_err(Error::start)?
            }
        };
        let launch = self.launch(
            bundle,
            Config { packaged, ..Config::from_environment().map_err(Error::start)? },
        );
        let host = QuickJs::ending_the_process(scripts);
        let app = launch.in_process(host, rvst_window::Desktop::connect);
        let app = app.map_err(Error::start)?;
        app.handle_signals();
        app.serve_windows()
    }

    /// Mounts the app for a test, with no window, and waits for its pending fonts and images.
    pub fn headless(self, width: u32, height: u32) -> Result<HeadlessSession, Error> {
        let size = Some((width as f32, height as f32));
        let (bundle, scripts) = self.locate()?;
        let launch =
            self.launch(bundle, Config { size, clock: Clock::Virtual, ..Config::default() });
        HeadlessSession::mount(launch.headless(QuickJs::new(scripts)).map_err(Error::start)?)
    }

    fn locate(&self) -> Result<(Bundle, Scripts), Error> {
        let bundle = Bundle::locate(Some(&self.path), None).map_err(Error::start)?;
        Ok((bundle, Scripts::Embedded(BRIDGE)))
    }

    fn launch(self, bundle: Bundle, config: Config) -> Launch {
        let mut launch = Launch::new(bundle, config);
        launch.services.add(self.commands);
        launch
    }
}
