//! `__rvst.app`.

use rvst_protocol::services::application::{AppInfo, Application};
use rvst_protocol::{Error, Result};

use crate::{Control, Realm, ending};

impl Application for Realm {
    fn describe(&mut self) -> Result<AppInfo> {
        let bundle = &self.app.bundle;
        Ok(AppInfo {
            id: bundle.data_id(),
            name: bundle.name(),
            version: bundle.manifest.version.clone(),
            args: self.app.config.args.clone(),
        })
    }

    fn env(&mut self, name: String) -> Result<Option<String>> {
        Ok(std::env::var_os(name).map(|value| value.to_string_lossy().into_owned()))
    }

    fn quit(&mut self, status: u32) -> Result<()> {
        self.app.quit_watched(status as i32);
        Ok(())
    }

    fn request_quit(&mut self) -> Result<()> {
        self.app.request_quit();
        Ok(())
    }

    fn relaunch(&mut self) -> Result<()> {
        self.record("relaunch", []);
        // Whoever drives the app would lose it.
        if matches!(self.app.config.control, Control::None) && !self.app.config.headless {
            ending::relaunch_at_exit(&self.app.config).map_err(Error::failed)?;
            self.app.quit_watched(0);
        }
        Ok(())
    }
}
