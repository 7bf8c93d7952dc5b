//! A realm: one thread's script, with a page if it is a window's.

mod handle;
mod held_loads;
mod line;
mod load_log;
mod seed;
mod settings;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Instant;

use rvst_core::trace::{self, Track};
use rvst_engine::{Engine, EngineOptions};
pub(crate) use rvst_protocol::RealmId;
use rvst_protocol::{Call, Error, ErrorCode, Reply, Result};

pub use self::handle::RealmHandle;
pub(crate) use self::handle::{Confinement, Turn};
pub use self::seed::RealmSeed;
pub(crate) use self::seed::{Content, Role, WorkerScript};
use crate::page::Page;
use crate::{App, Mailbox, bundle, services};

/// What a script host calls. It stays on the thread that made it.
pub struct Realm {
    pub(crate) app: Arc<App>,
    pub(crate) page: Option<Box<Page>>,
    /// In a worker, what draws its canvases, once it has any.
    offscreen: Option<Box<Engine>>,
    pub(crate) services: services::Local,
    pub(crate) seed: RealmSeed,
    /// When script last began a turn of its event loop.
    pub(crate) woken: Instant,
    has_ended: bool,
}

impl Realm {
    /// Starts the engine, if the realm has a page. The bridge loads the app.
    pub fn new(seed: RealmSeed) -> Self {
        let page = match &seed.role {
            Role::Page { window, .. } => Some(Box::new(Page::new(&seed, window.clone()))),
            Role::Worker { .. } => None,
        };
        let (app, services) = (seed.app.clone(), services::Local::default());
        Self { app, page, offscreen: None, services, seed, woken: Instant::now(), has_ended: false }
    }

    /// The app that it belongs to.
    pub fn app(&self) -> &Arc<App> {
        &self.app
    }

    /// What it was made from.
    pub fn seed(&self) -> &RealmSeed {
        &self.seed
    }

    pub(crate) fn id(&self) -> RealmId {
        self.seed.handle.id
    }

    pub(crate) fn mailbox(&self) -> &Arc<Mailbox> {
        &self.seed.handle.mailbox
    }

    pub(crate) fn page(&mut self) -> Result<&mut Page> {
        self.page.as_deref_mut().ok_or_else(services::no_page)
    }

    /// Its page's engine, or the one that draws a worker's canvases.
    pub(crate) fn engine(&mut self) -> Option<&mut Engine> {
        self.page.as_mut().map(|page| &mut page.engine).or(self.offscreen.as_deref_mut())
    }

    /// Starts a worker's engine, which never has a document.
    pub(crate) fn offscreen_engine(&mut self) -> &mut Engine {
        let Self { app, seed, offscreen, .. } = self;
        offscreen.get_or_insert_with(|| {
            let mailbox = seed.handle.mailbox.clone();
            let (resources, waker) = (seed.resources(), Arc::new(move || mailbox.wake()));
            let mut engine = Engine::new(EngineOptions { resources, waker, ..Default::default() });
            crate::page::add_app_fonts(app, &mut engine);
            Box::new(engine)
        })
    }

    /// See [`rvst_engine::Engine::take_media_growth`].
    pub fn take_media_growth(&mut self) -> Option<usize> {
        self.engine()?.take_media_growth()
    }

    /// How many nodes have left the document so far.
    pub fn nodes_dropped(&self) -> u64 {
        self.page.as_ref().map_or(0, |page| page.engine.document.nodes_dropped())
    }

    /// Whether its host should stop. Hosts look after each wake.
    pub fn has_ended(&self) -> bool {
        self.has_ended || self.seed.handle.is_terminated()
    }

    /// The source of one of the app's scripts.
    pub fn read_script(&self, url: &str) -> std::result::Result<String, bundle::Error> {
        match &self.seed.role {
            Role::Worker { script: WorkerScript { source: Some(source), .. }, .. }
                if url == self.seed.url =>
            {
                Ok(source.clone())
            }
            _ => match &self.seed.handle.site {
                Some(site) => site.read_script(url),
                None => {
                    let read = || self.app.resources.read_script(url);
                    self.seed.load_log().map_or_else(read, |log| log.script(url, read))
                }
            },
        }
    }

    /// The same for a module. Under `rvst dev` that is one which hands on what Vite's runner loads.
    pub fn read_module(&self, url: &str) -> std::result::Result<String, bundle::Error> {
        let server = self.app.resources.dev_server.as_ref();
        let served =
            server.and_then(|it| it.ask(&serde_json::json!({ "ask": "module", "url": url })));
        served.map_or_else(|| self.read_script(url), Ok)
    }

    /// The bridge's `Host.apply`.
    pub fn apply(&mut self, words: &[u32], text: &str) -> Result<()> {
        let started = Instant::now();
        let applied =
            self.guarded(|realm| realm.page()?.engine.apply(words, text).map_err(Error::failed));
        trace::record(Track::App, "DOM operations", started);
        applied
    }

    /// The bridge's `Host.callWithJson` and `Host.callWithNumbers`.
    pub fn serve(&mut self, call: Call<'_>) -> Reply {
        self.guarded(|realm| services::serve(realm, call)).unwrap_or_else(Reply::from)
    }

    /// Turns a panic into an error, which must not unwind into a script engine.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        catch_unwind(AssertUnwindSafe(|| work(self))).unwrap_or_else(|panic| {
            self.engine().into_iter().for_each(Engine::recover);
            let message = rvst_services::panic_message(&*panic);
            let message = format!("a fault in RVST itself, which is worth reporting: {message}");
            Err(Error::new(ErrorCode::Fault, message))
        })
    }

    /// Ends the realm once its writes are on disk. A message says why it failed.
    pub fn end(&mut self, failure: &str) {
        if std::mem::replace(&mut self.has_ended, true) {
            return;
        }
        if let Some(page) = self.page.as_mut().filter(|it| it.window.shows(self.seed.handle.id)) {
            page.release_terminal();
        }
        self.services.finish(&self.app);
        self.seed.retire(failure);
        self.mailbox().wake();
    }
}

impl Drop for Realm {
    fn drop(&mut self) {
        self.end("");
    }
}
