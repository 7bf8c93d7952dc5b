//! What the bridge's driver needs to serve harness commands.

use std::time::Duration;

use rvst_protocol::services::harness::{Harness, Round};
use rvst_protocol::{AnyJson, Message, Result};

use crate::control::harness;
use crate::{Control, Realm};

impl Harness for Realm {
    fn take(&mut self) -> Result<Option<AnyJson>> {
        let window = self.page.as_ref().map(|page| page.window.id);
        Ok(window.and_then(|window| self.app.link.take(window, self.id())).map(AnyJson))
    }

    fn reply(&mut self, reply: AnyJson) -> Result<()> {
        self.app.link.answer(&self.app, self.id(), reply.0);
        Ok(())
    }

    fn hand_on(&mut self, rest: Option<(String, f64)>) -> Result<()> {
        self.app.link.hand_on(self.id(), rest);
        Ok(())
    }

    fn notify(&mut self, event: AnyJson) -> Result<()> {
        if matches!(self.app.config.control, Control::Harness) {
            harness::print(&event.0);
        }
        Ok(())
    }

    fn ring(&mut self, delay: u32) -> Result<()> {
        self.mailbox().post_after(Message::Ring, Duration::from_millis(delay.min(1000).into()));
        Ok(())
    }

    fn pending_work(&mut self) -> Result<u32> {
        // A stopped realm gives up its locks in real time.
        let stopping = self.app.realms().iter().filter(|it| it.is_terminated()).count();
        Ok((stopping + self.engine().map_or(0, |engine| engine.pending_jobs())) as u32)
    }

    fn set_time(&mut self, time: f64) -> Result<()> {
        self.app.set_time(time);
        Ok(())
    }

    fn run_round(&mut self) -> Result<Round> {
        Ok(self.app.run_round(&self.seed.handle))
    }

    fn end_turn(&mut self, next_due: Option<f64>) -> Result<()> {
        self.app.end_turn(&self.seed.handle, next_due);
        Ok(())
    }
}
