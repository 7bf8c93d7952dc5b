//! The system's clipboard, or a private one where the app may not reach that.

use rvst_protocol::services::clipboard::{Board, Clipboard, Transfer};
use rvst_protocol::{Error, Result};

use super::PageRealm;
use crate::lock;

impl PageRealm<'_> {
    /// A managed page needs a permission to read it, except just after its user has acted.
    fn check_may_paste(&self) -> Result<()> {
        let app = &self.seed.app;
        let is_driven = app.shell.is_none() || !app.link.command().is_null();
        let may = self.page.window.management.as_ref().is_none_or(|it| it.may_read_clipboard());
        if may || is_driven { Ok(()) } else { self.check_unmanaged() }
    }
}

impl Clipboard for PageRealm<'_> {
    fn read_text(&mut self, board: Board) -> Result<String> {
        self.check_may_paste()?;
        let app = &self.seed.app;
        match app.desktop() {
            Some(desktop) => desktop.read_clipboard_text(board).map_err(Error::failed),
            None => {
                let held = &lock(&app.services.private_clipboards)[board as usize];
                Ok(held.text("text/plain").unwrap_or_default().to_owned())
            }
        }
    }

    fn read(&mut self) -> Result<Transfer> {
        self.check_may_paste()?;
        let app = &self.seed.app;
        let grant = |held: &Transfer| {
            self.page.window.management.iter().for_each(|it| it.grants.add(&held.paths, false))
        };
        match app.desktop() {
            Some(desktop) => desktop.read_clipboard().inspect(grant).map_err(Error::failed),
            None => Ok(lock(&app.services.private_clipboards)[Board::Clipboard as usize].clone()),
        }
    }

    fn write(&mut self, board: Board, texts: Vec<(String, String)>, picture: &[u8]) -> Result<()> {
        let (app, picture) = (&self.seed.app, (!picture.is_empty()).then(|| picture.to_vec()));
        let data = Transfer { texts, picture, paths: Vec::new() };
        match app.desktop() {
            Some(desktop) => desktop.write_clipboard(board, data).map_err(Error::failed)?,
            None => lock(&app.services.private_clipboards)[board as usize] = data,
        }
        Ok(())
    }
}
