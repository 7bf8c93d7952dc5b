//! `__rvst.updater`.

use rvst_protocol::services::updater::{self as protocol, UpdateErrorCode};
use rvst_protocol::{Error, Message, Result};
use rvst_services::updates::{self, Installation, Updater, failure};

use crate::Realm;
use crate::bundle::payload;

impl protocol::Updater for Realm {
    fn check(&mut self, job: u32) -> Result<()> {
        let (updater, installation) = (self.updater()?, self.installation());
        self.settle_later(job, move || {
            if let Ok(installation) = installation {
                installation.tidy();
            }
            let Some((release, signed)) = updater.check()? else { return Ok(None) };
            let updates::Release { version, notes, .. } = release;
            let found = serde_json::json!({ "version": version, "notes": notes, "signed": signed });
            Ok(Some(found.to_string()))
        })
    }

    fn install(&mut self, job: u32, signed: String) -> Result<()> {
        let updater = self.updater()?;
        let release = updater.verify(&signed)?;
        self.record("installUpdate", [release.version.as_str().into()]);
        let (installation, mailbox) = (self.installation()?, self.seed.handle.mailbox.clone());
        let total = release.size as f64;
        self.settle_later(job, move || {
            let progress =
                |loaded| mailbox.post(Message::UpdateProgress(job, loaded as f64, total));
            updater.install(&release, &installation, payload::version_in, progress).map(|()| None)
        })
    }
}

impl Realm {
    fn updater(&self) -> Result<Updater> {
        let manifest = &self.app.bundle.manifest;
        let (Some(updates), Some(version)) = (&manifest.updates, &manifest.version) else {
            let text = "the app needs `updates` and `version` among the options of its Vite plugin";
            return Err(failure(UpdateErrorCode::Config, text));
        };
        Updater::new(self.app.bundle.data_id(), version, &updates.url, &updates.public_key)
    }

    fn installation(&self) -> Result<Installation> {
        let Some(program) = self.app.config.package() else {
            let text = "only a program that `rvst package` has made can update itself";
            return Err(failure(UpdateErrorCode::NotPackaged, text));
        };
        if let Some(manager) = &self.app.bundle.manifest.package_manager {
            let text = format!("this copy is updated by its package manager ({manager})");
            return Err(failure(UpdateErrorCode::Managed, text));
        }
        Installation::of(program)
    }

    fn settle_later(
        &self,
        job: u32,
        work: impl FnOnce() -> Result<Option<String>> + Send + 'static,
    ) -> Result<()> {
        let mailbox = self.seed.handle.mailbox.clone();
        let thread = std::thread::Builder::new().name("rvst-updater".to_owned());
        let started = thread.spawn(move || mailbox.post(Message::Settled(job, work())));
        started.map(drop).map_err(Error::failed)
    }
}
