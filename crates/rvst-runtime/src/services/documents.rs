//! `shell.open`, `shell.reveal` and `shell.trash`. With no desktop the first two are only noted.

use std::io;
use std::path::{Path, PathBuf};

use rvst_protocol::services::documents::Documents;
use rvst_protocol::{Error, Message, Result};
use rvst_services::documents;
use rvst_services::system_error::describe;
use rvst_traits::Shell;

use crate::Realm;

impl Documents for Realm {
    fn open(&mut self, job: u32, path: PathBuf) -> Result<()> {
        let path = documents::find_document(&path).map_err(|it| describe(&it, "open", &path))?;
        self.hand_to_desktop(job, "open", path, |path, is_shown, _| match is_shown {
            true => documents::open(path.as_ref()),
            false => Ok(()),
        })
    }

    fn reveal(&mut self, job: u32, path: PathBuf) -> Result<()> {
        let found = path.symlink_metadata().and_then(|_| std::path::absolute(&path));
        let path = found.map_err(|error| describe(&error, "reveal", &path))?;
        self.hand_to_desktop(job, "reveal", path, |path, is_shown, desktop| {
            let url = url::Url::from_file_path(path).ok();
            let is_done = desktop.zip(url).is_some_and(|(it, url)| it.reveal(url.as_str()));
            if is_shown && !is_done { documents::reveal(path) } else { Ok(()) }
        })
    }

    fn trash(&mut self, job: u32, path: PathBuf) -> Result<()> {
        self.hand_to_desktop(job, "trash", path, |path, _, _| documents::trash(path))
    }
}

impl Realm {
    fn hand_to_desktop(
        &mut self,
        job: u32,
        verb: &'static str,
        path: PathBuf,
        work: fn(&Path, bool, Option<&dyn Shell>) -> io::Result<()>,
    ) -> Result<()> {
        self.record(&format!("{verb}Path"), [path.to_string_lossy().into()]);
        let (mailbox, desktop) = (self.seed.handle.mailbox.clone(), self.app.shell.clone());
        let is_shown = self.app.has_user();
        let work = move || {
            let outcome = work(&path, is_shown, desktop.as_deref());
            let outcome = outcome.map(|()| None).map_err(|error| describe(&error, verb, &path));
            mailbox.post(Message::Settled(job, outcome));
        };
        std::thread::Builder::new().spawn(work).map(drop).map_err(Error::failed)
    }
}
