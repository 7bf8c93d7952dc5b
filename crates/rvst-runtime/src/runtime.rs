//! What a script host calls: the engine, and the services around it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Instant;

use rvst_core::Medium;
use rvst_core::trace::{self, Track};
use rvst_engine::services::Answer;
use rvst_engine::{Engine, EngineOptions};
use rvst_protocol::{Call, Error, ErrorCode, Reply};
use serde_json::json;

use crate::app::{App, AppResources};
use crate::{Clock, Launch, Mailbox, ScriptEngine, heap, services};

/// One running app, on the thread of its script engine.
pub struct Runtime {
    pub(crate) engine: Engine,
    pub(crate) launch: Launch,
    pub(crate) resources: Arc<AppResources>,
    pub(crate) services: services::State,
    pub(crate) terminal: Option<Box<crate::terminal::Surface>>,
    pub(crate) exit_code: Option<i32>,
    /// When script last began a turn of its event loop.
    pub(crate) woken: Instant,
    /// How many nodes had come or gone when free pages were last given back.
    trimmed_at: u64,
}

impl Runtime {
    /// Starts the engine. The bridge loads the app.
    pub fn new(launch: Launch) -> Self {
        let networked = launch.config.engine != ScriptEngine::Sandbox;
        let resources = Arc::new(AppResources::new(launch.app.clone(), networked));
        let mailbox = launch.mailbox.clone();
        let mut engine = Engine::new(EngineOptions {
            viewport: launch.viewport,
            medium: if launch.terminal.is_some() { Medium::Terminal } else { Medium::Window },
            resources: resources.clone(),
            waker: Arc::new(move || mailbox.wake()),
        });
        if launch.terminal.is_none() {
            engine.text.list_system_fonts_early();
        }
        let services = services::State::new(&launch);
        let terminal =
            launch.terminal.clone().map(|link| crate::terminal::Surface::new(link).into());
        Self {
            engine,
            services,
            terminal,
            launch,
            resources,
            exit_code: None,
            woken: Instant::now(),
            trimmed_at: 0,
        }
    }

    /// The bridge's `Settings`, as JSON.
    pub fn settings(&self) -> String {
        let Launch { app, config, .. } = &self.launch;
        // A virtual clock asks for the same output on every machine.
        let locale = (config.clock == Clock::Real).then(system_locale).flatten();
        json!({
            "url": app.document_url(),
            "viewport": self.engine.viewport,
            "clock": config.clock,
            "engine": config.engine,
            "platform": std::env::consts::OS,
            "locale": locale.as_deref().unwrap_or("en-US"),
            "tracing": config.trace.is_some(),
            "terminal": self.launch.terminal.as_ref().map(|link| link.destination),
            "headless": self.launch.window.is_none(),
        })
        .to_string()
    }

    /// The app's files.
    pub fn app(&self) -> &Arc<App> {
        &self.launch.app
    }

    /// Wakes the host when the bridge has something to do.
    pub fn mailbox(&self) -> &Arc<Mailbox> {
        &self.launch.mailbox
    }

    /// See [`Engine::take_media_growth`].
    pub fn take_media_growth(&mut self) -> Option<usize> {
        self.engine.take_media_growth()
    }

    /// How many nodes have left the document so far.
    pub fn nodes_dropped(&self) -> u64 {
        self.engine.document.nodes_dropped()
    }

    /// Frees what a frame has left over, once that frame is on its way.
    pub(crate) fn tidy(&mut self) {
        const WORTHWHILE_NODES: u64 = 30_000;
        self.engine.tidy();
        let turnover = self.engine.document.node_count() as u64 + 2 * self.nodes_dropped();
        if turnover > self.trimmed_at + WORTHWHILE_NODES {
            self.trimmed_at = turnover;
            heap::trim_soon();
        }
    }

    /// The status to exit with, once the app has ended. Hosts look after each wake.
    pub fn exit_code(&self) -> Option<i32> {
        self.exit_code
    }

    /// The source of one of the app's modules.
    pub fn read_module(&self, url: &str) -> Result<String, String> {
        self.resources.read_script(url)
    }

    /// The bridge's `Host.apply`.
    pub fn apply(&mut self, words: &[u32], text: &str) -> Result<(), String> {
        let started = Instant::now();
        let applied =
            self.guarded(|it| it.engine.apply(words, text).map_err(|error| error.to_string()));
        trace::record(Track::App, "DOM operations", started);
        applied
    }

    /// The bridge's `Host.call`.
    pub fn call(&mut self, service: &str, request: &str, bytes: &[u8]) -> Answer {
        self.guarded(|runtime| services::serve(runtime, service, request, bytes))
    }

    /// The bridge's `Host.callWithJson` and `Host.callWithNumbers`.
    pub fn serve(&mut self, call: Call<'_>) -> Reply {
        let outcome = self.guarded(|runtime| Ok(runtime.engine.serve(call)));
        let fault = |message| Err(Error::new(ErrorCode::Fault, message));
        outcome.unwrap_or_else(fault).unwrap_or_else(Reply::from)
    }

    /// Turns a panic into an error, which must not unwind into a script engine.
    fn guarded<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, String>,
    ) -> Result<T, String> {
        catch_unwind(AssertUnwindSafe(|| work(self))).unwrap_or_else(|panic| {
            self.engine.recover();
            let message = panic.downcast_ref::<String>().map(String::as_str);
            let message =
                message.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("unknown");
            Err(format!("a fault in RVST itself, which is worth reporting: {message}"))
        })
    }
}

fn system_locale() -> Option<String> {
    let tag = sys_locale::get_locale()?;
    let language = tag.split('-').next()?;
    let well_formed = tag.chars().all(|each| each.is_ascii_alphanumeric() || each == '-');
    (well_formed && (2..=3).contains(&language.len())).then_some(tag)
}
