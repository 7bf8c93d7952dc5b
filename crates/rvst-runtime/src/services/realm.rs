//! What every realm needs: its messages, the app's files, blobs, the log, and its end.

use rvst_core::input::{InputEvent, TouchPhase};
use rvst_core::trace::{self, Track};
use rvst_core::{Resource, Resources};
use rvst_engine::Engine;
use rvst_protocol::services::debugging::LoadVerdict;
use rvst_protocol::services::runtime::Runtime;
use rvst_protocol::{Bytes, Error, Json, Message, Result, ServiceId};

use crate::{Realm, output};

impl Runtime for Realm {
    fn messages(&mut self) -> Result<Option<Json<Vec<Message>>>> {
        self.woken = std::time::Instant::now();
        let mut messages = self.mailbox().take();
        messages.extend(self.engine().into_iter().flat_map(Engine::take_messages));
        if self.engine().is_some_and(Engine::take_decoders_done) {
            crate::heap::trim_soon();
        }
        Ok((!messages.is_empty()).then_some(Json(messages)))
    }

    fn is_input_pending(&mut self, includes_continuous: bool) -> Result<bool> {
        use InputEvent::*;
        Ok(self.mailbox().has(|message| match message {
            Message::Input(WindowFocus { .. }) => false,
            Message::Input(
                MouseMove { .. }
                | MouseLeave
                | Wheel { .. }
                | WheelEnd
                | Touch { phase: TouchPhase::Move, .. },
            ) => includes_continuous,
            other => matches!(other, Message::Input(_)),
        }))
    }

    fn turn_ended(&mut self) -> Result<()> {
        trace::record(Track::App, "script", self.woken);
        Ok(())
    }

    fn has_integrity(&mut self, metadata: String, bytes: &[u8]) -> Result<bool> {
        Ok(self.app.resources.has_integrity(bytes, &metadata))
    }

    fn read_script(&mut self, url: String) -> Result<String> {
        Realm::read_script(self, &url).map_err(Error::failed)
    }

    fn read(&mut self, url: String) -> Result<Bytes> {
        let Resource { bytes, content_type } =
            self.seed.resources().read(&url).map_err(Error::failed)?;
        Ok(Bytes([content_type.as_bytes(), b"\n", &bytes].concat()))
    }

    fn register(&mut self, url: String, content_type: String, bytes: &[u8]) -> Result<()> {
        self.services.registered.insert(url.clone());
        self.app.resources.registered().insert(url, Resource { bytes: bytes.into(), content_type });
        Ok(())
    }

    fn revoke(&mut self, url: String) -> Result<()> {
        self.services.registered.remove(&url);
        self.app.resources.registered().remove(&url);
        Ok(())
    }

    fn map_stack(&mut self, stack: String) -> Result<String> {
        Ok(self.services.stacks.map(&stack, &self.app.bundle, &self.app.resources))
    }

    fn hold_loads(&mut self, holds: bool) -> Result<()> {
        self.seed.handle.held_loads.set_holding(holds);
        Ok(())
    }

    fn release_load(&mut self, id: u32, verdict: LoadVerdict, body: &[u8]) -> Result<()> {
        self.seed.handle.held_loads.release(id, verdict, body);
        Ok(())
    }

    fn log(&mut self, text: String) -> Result<()> {
        output::log(&text);
        Ok(())
    }

    fn random_bytes(&mut self, length: u16) -> Result<Bytes> {
        let mut random = vec![0; length.into()];
        getrandom::fill(&mut random).map_err(Error::failed)?;
        Ok(Bytes(random))
    }

    fn cores(&mut self) -> Result<u32> {
        Ok(std::thread::available_parallelism().map_or(1, |count| count.get() as u32))
    }

    fn release_locks(&mut self) -> Result<()> {
        self.services.connections.close(&[ServiceId::IndexedDb, ServiceId::Locks]);
        Ok(())
    }

    fn end(&mut self, failure: String) -> Result<()> {
        Realm::end(self, &failure);
        Ok(())
    }
}
