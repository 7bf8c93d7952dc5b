//! The state of one document across all passes.

use std::sync::Arc;

use rvst_core::{Medium, NoResources, Resources, Viewport};
use rvst_layout::Layout;
use rvst_protocol::Message;
use rvst_style::StyleEngine;
use rvst_style::cssom::RecentBlocks;
use rvst_text::{CellText, TextSystem};
use rvst_tree::{Document, Journal, TreeError};

use crate::background::Background;
use crate::fonts::WebFonts;
use crate::frame::Painting;
use crate::media::Media;
use crate::preload::Preloads;
use crate::scroll_targets::ScrollMarkers;
use crate::{Activity, Waker};

/// What an engine starts with.
pub struct EngineOptions {
    /// The first viewport.
    pub viewport: Viewport,
    /// What the document is shown on, which becomes the medium of the whole thread.
    pub medium: Medium,
    /// Where sheets, fonts and images come from.
    pub resources: Arc<dyn Resources>,
    /// Called from any thread when [`Engine::take_messages`] has something new.
    pub waker: Waker,
}

impl Default for EngineOptions {
    fn default() -> Self {
        Self {
            viewport: Viewport::default(),
            medium: Medium::default(),
            resources: Arc::new(NoResources),
            waker: Arc::new(|| {}),
        }
    }
}

/// One document, and all that is derived from it.
pub struct Engine {
    /// The mirrored DOM.
    pub document: Document,
    /// The sheets, and the computed style of each element.
    pub styles: StyleEngine,
    /// Every font, and the shaper.
    pub text: TextSystem,
    /// What measures the page's text in place of fonts, in a terminal.
    pub(crate) cells: Option<CellText>,
    /// The boxes, as of the last [`Engine::update_layout`].
    pub layout: Layout,
    /// The surface. The passes notice a change when they next run.
    pub viewport: Viewport,
    /// Where sheets, fonts and images come from.
    pub resources: Arc<dyn Resources>,
    pub(crate) web_fonts: WebFonts,
    /// What the passes have done so far.
    pub activity: Activity,
    /// The changes that the style pass is reading, kept here so that a panic does not lose them.
    pub(crate) journal: Journal,
    pub(crate) blocks: RecentBlocks,
    pub(crate) media: Media,
    pub(crate) preloads: Preloads,
    pub(crate) scroll_markers: ScrollMarkers,
    pub(crate) painting: Painting,
    pub(crate) background: Background,
    messages: Vec<Message>,
}

impl Engine {
    /// Starts with an empty document.
    pub fn new(options: EngineOptions) -> Self {
        options.medium.adopt();
        let mut styles = StyleEngine::default();
        styles.set_resources(options.resources.clone());
        Self {
            document: Document::default(),
            styles,
            text: TextSystem::default(),
            cells: (options.medium == Medium::Terminal).then(CellText::default),
            layout: Layout::default(),
            web_fonts: WebFonts::default(),
            viewport: options.viewport,
            resources: options.resources,
            activity: Activity::default(),
            journal: Journal::default(),
            blocks: RecentBlocks::default(),
            media: Media::default(),
            preloads: Preloads::default(),
            scroll_markers: ScrollMarkers::default(),
            painting: Painting::default(),
            background: Background::new(options.waker),
            messages: Vec::new(),
        }
    }

    /// Applies one flush of ops. No pass runs until something asks for its result.
    pub fn apply(&mut self, words: &[u32], text: &str) -> Result<(), TreeError> {
        self.document.apply_buffer(words, text)
    }

    /// Queues a message, which reaches the bridge's `onMessage(topic)` in a task of its own.
    pub fn emit(&mut self, message: Message) {
        self.messages.push(message);
        self.background.wake();
    }

    /// Tells the developer of something that was skipped. Each text is shown once.
    pub fn warn(&mut self, message: impl Into<String>) {
        self.emit(Message::Warning(message.into()));
    }

    /// Completes the background jobs that are done, and hands over the queued messages.
    pub fn take_messages(&mut self) -> Vec<Message> {
        while let Some(finish) = self.background.next_finished() {
            finish(self);
        }
        self.take_commits();
        std::mem::take(&mut self.messages)
    }
}
