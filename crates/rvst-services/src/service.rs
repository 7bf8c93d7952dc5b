//! The trait that every service stands behind, and the app's list of them.

use std::path::Path;
use std::sync::Arc;

use rvst_protocol::{Call, Error, Message, Reply, Result, ServiceId};

/// Something that all of an app's realms can call, from their own threads.
pub trait Service: Send + Sync {
    /// The service of the protocol that it answers for.
    fn id(&self) -> ServiceId;

    /// Makes one realm's end, when that realm first calls.
    fn connect(self: Arc<Self>, client: Arc<dyn Client>) -> Connection;

    /// The app has ended. The process may go without dropping anything.
    fn finish(&self) {}
}

/// Answers one realm's calls. It is dropped when the realm ends.
pub type Connection = Box<dyn FnMut(Call<'_>) -> Result<Reply>>;

/// A realm, as a service sees it. Any thread may use it.
pub trait Client: Send + Sync {
    /// Sends the realm a message.
    fn post(&self, message: Message);

    /// Sends one that a realm has caused. Under the virtual clock it waits for this realm's turn.
    fn post_in_turn(&self, message: Message);

    /// Sends one to the page of every window but the realm's own.
    fn post_to_other_pages(&self, message: Message);

    /// Writes a line for the app's user.
    fn log(&self, text: &str);

    /// The address that a request or a socket really goes to. It fails if the realm may not connect.
    fn route(&self, url: String) -> Result<String> {
        Ok(url)
    }

    /// Whether the realm may do this with the user's files.
    fn allows(&self, _: FileAccess<'_>) -> bool {
        true
    }
}

/// What a call needs of the user's files.
#[derive(Clone, Copy)]
pub enum FileAccess<'a> {
    /// To read a file or a folder.
    Read(&'a Path),
    /// To replace a file's content.
    Write(&'a Path),
    /// More than those.
    Full,
}

/// An app's services.
#[derive(Clone, Default)]
pub struct Services(Vec<Arc<dyn Service>>);

impl Services {
    /// Adds a service. Where several answer for one id, the first is asked.
    pub fn add(&mut self, service: impl Service + 'static) {
        self.0.push(Arc::new(service));
    }

    /// Whether one of them answers for this id.
    pub fn has(&self, id: ServiceId) -> bool {
        self.0.iter().any(|service| service.id() == id)
    }

    /// Tells each that the app has ended.
    pub fn finish(&self) {
        self.0.iter().for_each(|service| service.finish());
    }
}

/// One realm's ends of the services that it has called.
#[derive(Default)]
pub struct Connections(Vec<(ServiceId, Connection)>);

impl Connections {
    /// Drops these ends, as the realm's own end would.
    pub fn close(&mut self, ids: &[ServiceId]) {
        self.0.retain(|(id, _)| !ids.contains(id));
    }

    /// The realm's end of a service, if the app has that service.
    pub fn get(
        &mut self,
        id: ServiceId,
        services: &Services,
        client: impl FnOnce() -> Arc<dyn Client>,
    ) -> Option<&mut Connection> {
        if self.0.iter().all(|(known, _)| *known != id) {
            let service = services.0.iter().find(|service| service.id() == id)?;
            self.0.push((id, service.clone().connect(client())));
        }
        self.0.iter_mut().find(|(known, _)| *known == id).map(|(_, connection)| connection)
    }
}

/// Stands in for a service that the app may not use, and fails every call with this message.
pub struct Denied(pub ServiceId, pub &'static str);

impl Service for Denied {
    fn id(&self) -> ServiceId {
        self.0
    }

    fn connect(self: Arc<Self>, _: Arc<dyn Client>) -> Connection {
        Box::new(move |_| Err(Error::failed(self.1)))
    }
}
