//! Starts and stops workers.

use rvst_protocol::services::ports::PortId;
use rvst_protocol::services::workers::{WorkerError, Workers};
use rvst_protocol::{Error, Message, Result};

use crate::Realm;
use crate::realm::{RealmId, Role, WorkerScript};

impl Workers for Realm {
    fn start(&mut self, url: String, is_module: bool, name: String) -> Result<(RealmId, PortId)> {
        let (app, own) = (&self.app, &self.seed.handle);
        app.check_room_for_realm().map_err(Error::failed)?;
        let source = url.starts_with("blob:").then(|| self.read_script(&url).ok()).flatten();
        let near = app.services.ports().create_pair(own);
        let script = WorkerScript { is_module, name, port: near ^ 1, source };
        let seed = app.add_realm(Role::Worker { owner: own.id, script }, url);
        app.services.ports().claim(near ^ 1, &seed.handle);
        let id = seed.handle.id;
        app.start_realm(seed);
        Ok((id, near))
    }

    fn terminate(&mut self, realm: RealmId) -> Result<()> {
        self.app
            .workers_of(self.id())
            .filter(|it| it.id == realm)
            .for_each(|it| self.app.terminate(&it));
        Ok(())
    }

    fn report_console(&mut self, method: String, text: String) -> Result<()> {
        let owner = self.seed.handle.owner.and_then(|owner| self.app.realm(owner));
        owner.inspect(|owner| owner.mailbox.post_in_turn(Message::WorkerConsole(method, text)));
        Ok(())
    }

    fn report_error(&mut self, error: WorkerError) -> Result<()> {
        let owner = self.seed.handle.owner.and_then(|owner| self.app.realm(owner));
        owner.inspect(|owner| {
            owner.mailbox.post_in_turn(Message::WorkerError(self.id(), error.into()))
        });
        Ok(())
    }
}
