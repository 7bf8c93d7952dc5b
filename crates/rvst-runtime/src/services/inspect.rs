//! Hands the harness's questions to the inspector.

use rvst_inspect::{ElementInfo, Request};
use rvst_protocol::services::inspect::{Inspect, Shot};
use rvst_protocol::{AnyJson, Bytes, Error, Result};

use super::PageRealm;
use crate::page::Page;

impl Inspect for PageRealm<'_> {
    fn ask(&mut self, AnyJson(command): AnyJson, facts: Vec<ElementInfo>) -> Result<AnyJson> {
        let Page { inspector, engine, .. } = self.page;
        let sent = self.seed.app.link.command();
        inspector.ask(engine, Request { command, facts }, &sent).map(AnyJson).map_err(Error::failed)
    }

    fn capture(&mut self, mut shot: Shot) -> Result<Bytes> {
        shot.transparent |= self.page.window.options.transparent;
        rvst_inspect::capture_shot(&mut self.page.engine, shot).map(Bytes).map_err(Error::failed)
    }
}
