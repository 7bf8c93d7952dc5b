//! A page: the document that a window's realm shows, and all that is derived from it.

use std::collections::BTreeMap;
use std::sync::Arc;

use rvst_core::{ColorScheme, Medium, NodeId};
use rvst_engine::{Engine, EngineOptions};
use rvst_inspect::Inspector;
use rvst_protocol::Message;
use rvst_traits::{MenuRequest, Notifier, WindowId};

use crate::realm::RealmSeed;
use crate::services::accessibility::PublishedTree;
use crate::terminal::Surface;
use crate::window::Window;
use crate::{App, heap};

pub(crate) struct Page {
    pub(crate) engine: Engine,
    pub(crate) window: Arc<Window>,
    pub(crate) terminal: Option<Box<Surface>>,
    pub(crate) inspector: Inspector,
    pub(crate) published: PublishedTree,
    pub(crate) notifier: Option<Box<dyn Notifier>>,
    /// The element in which each of its frames is shown.
    pub(crate) shown_frames: BTreeMap<WindowId, NodeId>,
    /// What the window last heard of the page's `color-scheme`.
    told_scheme: Option<Option<ColorScheme>>,
    /// How many nodes had come or gone when free pages were last given back.
    trimmed_at: u64,
}

impl Page {
    pub(crate) fn new(seed: &RealmSeed, window: Arc<Window>) -> Self {
        let (terminal, mailbox) = (window.take_surface(), seed.handle.mailbox.clone());
        let mut engine = Engine::new(EngineOptions {
            viewport: window.viewport(),
            medium: if terminal.is_some() { Medium::Terminal } else { Medium::Window },
            resources: seed.engine_resources(),
            waker: Arc::new(move || mailbox.wake()),
        });
        if terminal.is_none() {
            engine.text.list_system_fonts_early();
        }
        engine.set_transparent(window.options.transparent);
        let (inspector, published, notifier, told_scheme) = Default::default();
        Self {
            engine,
            window,
            terminal,
            inspector,
            published,
            notifier,
            shown_frames: BTreeMap::new(),
            told_scheme,
            trimmed_at: 0,
        }
    }

    /// Brings the frame up to date and shows it.
    pub(crate) fn present(&mut self, app: &App) {
        if let Some(terminal) = &mut self.terminal {
            terminal.present(&mut self.engine);
        } else {
            let frame = self.engine.frame();
            if let Some(link) = &self.window.frame {
                if link.offer(&frame) {
                    link.tell_owner(Message::FramePainted(self.window.id));
                }
            } else if let Some(shell) = &app.shell {
                let scheme = self.engine.only_color_scheme();
                if self.told_scheme.replace(scheme) != Some(scheme) {
                    shell.change_menu(self.window.id, MenuRequest::Scheme(scheme));
                }
                shell.present(self.window.id, frame);
            }
        }
        self.tidy();
    }

    /// Frees what a frame has left over, once that frame is on its way.
    fn tidy(&mut self) {
        const WORTHWHILE_NODES: u64 = 30_000;
        self.engine.tidy();
        let document = &self.engine.document;
        let turnover = document.node_count() as u64 + 2 * document.nodes_dropped();
        if turnover > self.trimmed_at + WORTHWHILE_NODES {
            self.trimmed_at = turnover;
            heap::trim_soon();
        }
    }

    pub(crate) fn release_terminal(&mut self) {
        self.terminal.iter_mut().for_each(|terminal| terminal.finish(&mut self.engine));
    }
}

/// Registers the files in the app's `fonts` folder.
pub(crate) fn add_app_fonts(app: &App, engine: &mut Engine) {
    let files = &app.bundle.files;
    for path in app.bundle.fonts() {
        match files.read(&path) {
            Ok(bytes) => engine.add_font_file(&files.describe(&path), bytes.into_owned()),
            Err(cause) => engine.warn(cause.to_string()),
        }
    }
}
