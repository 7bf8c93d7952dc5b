//! What script can ask of its terminal.

use rvst_core::NodeId;
use rvst_engine::Engine;
use rvst_protocol::services::terminal::{Terminal, TerminalScreen};
use rvst_protocol::{Error, Result};
use rvst_terminal::{Modes, tty};

use super::Surface;
use super::listener::deliver;
use crate::page::Page;
use crate::{Mailbox, output};

/// A page that is in a terminal.
pub(crate) struct Server<'a> {
    surface: &'a mut Surface,
    engine: &'a mut Engine,
    mailbox: &'a Mailbox,
}

impl<'a> Server<'a> {
    pub(crate) fn new(page: &'a mut Page, mailbox: &'a Mailbox) -> Result<Self> {
        let in_a_window = || Error::failed("the app is not in a terminal; run it with --terminal");
        let surface = page.terminal.as_deref_mut().ok_or_else(in_a_window)?;
        Ok(Self { surface, engine: &mut page.engine, mailbox })
    }
}

impl Terminal for Server<'_> {
    fn open(&mut self, fullscreen: bool, mouse: bool, rows: Option<usize>) -> Result<()> {
        self.surface.open(Modes { fullscreen, mouse }, rows);
        Ok(())
    }

    fn release(&mut self) -> Result<()> {
        self.surface.release(self.engine);
        Ok(())
    }

    fn finish(&mut self) -> Result<()> {
        self.surface.finish(self.engine);
        Ok(())
    }

    fn wants_screen_reader(&mut self) -> Result<bool> {
        let setting = std::env::var("RVST_SCREEN_READER").unwrap_or_default();
        Ok(!matches!(&*setting, "" | "0" | "false"))
    }

    fn write(&mut self, text: String) -> Result<()> {
        self.surface.print(&text);
        Ok(())
    }

    fn write_error(&mut self, text: String) -> Result<()> {
        output::log(text.strip_suffix('\n').unwrap_or(&text));
        Ok(())
    }

    fn printable(&mut self, text: String) -> Result<String> {
        Ok(output::printable(&text))
    }

    fn print_element(&mut self, node: NodeId) -> Result<()> {
        self.surface.print_element(self.engine, node);
        Ok(())
    }

    fn set_raw_mode(&mut self, enabled: bool) -> Result<()> {
        tty::take_keys(enabled);
        Ok(())
    }

    fn feed(&mut self, input: &[u8]) -> Result<()> {
        let surface = &mut *self.surface;
        for mut event in [surface.decoder.feed(input), surface.decoder.flush()].concat() {
            surface.send(|presenter| {
                presenter.place(&mut event);
                String::new()
            });
            deliver(event, &mut surface.pointer, self.mailbox);
        }
        Ok(())
    }

    fn take_output(&mut self) -> Result<Option<String>> {
        Ok(self.surface.stream.as_mut().map(|stream| std::mem::take(&mut stream.unsent)))
    }

    fn resize_stream(&mut self, rows: u32) -> Result<()> {
        self.surface.send(|presenter| {
            presenter.resize(rows as usize);
            String::new()
        });
        Ok(())
    }

    fn screen(&mut self) -> Result<TerminalScreen> {
        Ok(self.surface.describe(self.engine))
    }
}
