//! Shows a terminal app's frames, and prints beside them.

use rvst_core::{CELL, NodeId};
use rvst_engine::Engine;
use rvst_protocol::services::terminal::{CellPosition, Destination, TerminalScreen};
use rvst_terminal::{
    Area, Decoder, Depth, Modes, Pointer, Presenter, Screen, page_height, paint, styled_lines, tty,
};

use super::Link;
use super::launch::FULL_SCREEN;
use crate::output;

/// The most printed lines that a headless terminal remembers, and the most rows that it paints.
const MOST_LINES: usize = 100_000;

/// A stream of the app's own, which script carries text to and from.
pub(super) struct Stream {
    presenter: Presenter,
    pub unsent: String,
}

pub(crate) struct Surface {
    pub(super) link: Link,
    modes: Modes,
    pub(super) stream: Option<Stream>,
    pub(super) decoder: Decoder,
    pub(super) pointer: Pointer,
    /// Whether there has been a frame since the terminal was taken.
    has_begun: bool,
    /// The last frame, once the app has given the terminal back.
    left: Option<Screen>,
    /// What a headless terminal has above the app.
    printed: Vec<String>,
}

impl Surface {
    pub(crate) fn new(link: Link) -> Self {
        let (decoder, pointer, printed) = Default::default();
        let modes = FULL_SCREEN;
        Self { link, modes, stream: None, decoder, pointer, has_begun: false, left: None, printed }
    }

    /// Takes the terminal in these modes, or with `rows` a stream of that height.
    pub(super) fn open(&mut self, modes: Modes, rows: Option<usize>) {
        (self.modes, self.left) = (modes, None);
        self.stream = rows.map(|rows| Stream {
            presenter: Presenter::new(modes, Depth::from_environment(), rows),
            unsent: String::new(),
        });
        tty::take_keys(self.stream.is_none());
        self.send(|presenter| presenter.set_modes(modes));
    }

    fn is_live(&self) -> bool {
        self.stream.is_some() || self.link.destination == Destination::Tty
    }

    /// Sends what the presenter says, if there is one.
    pub(super) fn send(&mut self, change: impl FnOnce(&mut Presenter) -> String) {
        match &mut self.stream {
            Some(stream) => stream.unsent += &change(&mut stream.presenter),
            None if self.link.destination == Destination::Tty => tty::update(change),
            None => {}
        }
    }

    fn paint(&self, engine: &mut Engine, area: impl FnOnce(usize) -> Area) -> Screen {
        let ground = self.link.known().ground;
        engine.paint_with(|page, highlight, assets| {
            paint(page, highlight, assets, area(page_height(page)), ground)
        })
    }

    /// All that the app shows.
    fn whole(&self, engine: &mut Engine) -> Screen {
        self.paint(engine, |height| match self.modes.fullscreen {
            true => Area::Viewport,
            false => Area::Rows(height.saturating_sub(MOST_LINES)..height),
        })
    }

    pub(crate) fn present(&mut self, engine: &mut Engine) {
        self.has_begun = true;
        if self.left.is_some() || !self.is_live() {
            return engine.update_layout();
        }
        let mut top = 0;
        let screen = self.paint(engine, |height| {
            let rows = match &self.stream {
                _ if self.modes.fullscreen => return Area::Viewport,
                Some(stream) => stream.presenter.rows_to_paint(height),
                None => tty::look(|presenter| presenter.rows_to_paint(height)).unwrap_or(0..0),
            };
            top = rows.start;
            Area::Rows(rows)
        });
        self.send(|presenter| presenter.draw(screen, top));
    }

    /// Shows a last frame, and gives the terminal back.
    pub(super) fn release(&mut self, engine: &mut Engine) {
        if self.left.is_some() {
            return;
        }
        if !self.modes.fullscreen {
            self.present(engine);
        }
        let last = if self.is_live() { Screen::default() } else { self.whole(engine) };
        match self.link.destination {
            _ if self.stream.is_some() => self.send(Presenter::leave),
            Destination::Tty => tty::release(),
            Destination::Pipe => {
                let text = last.lines().join("\n");
                if !text.trim_end().is_empty() {
                    output::print(text.trim_end());
                }
            }
            Destination::Headless => {}
        }
        self.left = Some(last);
    }

    /// The app has ended, perhaps before it had anything to show.
    pub(crate) fn finish(&mut self, engine: &mut Engine) {
        if self.has_begun {
            self.release(engine);
        }
        tty::release();
    }

    /// Prints the app's text above the app.
    pub(super) fn print(&mut self, text: &str) {
        let text = output::printable(&text.replace("\r\n", "\n"));
        match self.link.destination {
            _ if self.is_live() => self.send(|presenter| presenter.print(&text)),
            Destination::Pipe => text.lines().for_each(|line| _ = output::print(line)),
            _ => {
                self.printed.extend(text.lines().map(str::to_owned));
                if self.printed.len() > MOST_LINES * 2 {
                    self.printed.drain(..self.printed.len() - MOST_LINES);
                }
            }
        }
    }

    /// Prints the rows of an element above the app, as they are painted.
    pub(super) fn print_element(&mut self, engine: &mut Engine, node: NodeId) {
        let screen = self.paint(engine, |_| Area::Element(node));
        let text = styled_lines(&screen, Depth::from_environment());
        match self.is_live() {
            _ if text.is_empty() => {}
            true => self.send(|presenter| presenter.print(&text)),
            false => self.print(&(screen.lines().join("\n") + "\n")),
        }
    }

    /// The harness's view of the screen.
    pub(super) fn describe(&self, engine: &mut Engine) -> TerminalScreen {
        let screen = self.left.clone().unwrap_or_else(|| self.whole(engine));
        let above = if self.modes.fullscreen { &[][..] } else { &self.printed };
        let lines = [above, &screen.lines()].concat();
        let cursor = screen.caret.map(|(x, y)| CellPosition { x, y: above.len() + y });
        TerminalScreen {
            output: lines.join("\n").trim_end().to_owned(),
            lines,
            cursor,
            columns: (engine.viewport.width / CELL.width) as u32,
            rows: (engine.viewport.height / CELL.height) as u32,
        }
    }
}
