//! The system's clipboard, or a private one where the app may not reach that.

use rvst_protocol::services::clipboard::Clipboard;
use rvst_protocol::{Error, Result};

use super::PageRealm;
use crate::lock;

impl Clipboard for PageRealm<'_> {
    fn read_text(&mut self) -> Result<String> {
        let app = &self.seed.app;
        match app.desktop() {
            Some(desktop) => desktop.read_clipboard().map_err(Error::failed),
            None => Ok(lock(&app.services.private_clipboard).clone()),
        }
    }

    fn write_text(&mut self, text: String) -> Result<()> {
        let app = &self.seed.app;
        match app.desktop() {
            Some(desktop) => desktop.write_clipboard(text).map_err(Error::failed)?,
            None => *lock(&app.services.private_clipboard) = text,
        }
        Ok(())
    }
}
