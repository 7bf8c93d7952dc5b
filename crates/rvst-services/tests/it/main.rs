//! Services answer a realm with no script engine around them.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use rvst_protocol::services::files::FileErrorCode;
use rvst_protocol::services::{files, url};
use rvst_protocol::{Call, Error, ErrorCode, Message, MethodId, Reply, Result, ServiceId};
use rvst_services::files::Files;
use rvst_services::folders::Folders;
use rvst_services::url::Url;
use rvst_services::{Client, Connections, Denied, Service, Services};
use serde_json::{Value, json};

struct Inbox(Sender<Message>);

impl Client for Inbox {
    fn post(&self, message: Message) {
        self.0.send(message).unwrap();
    }

    fn post_in_turn(&self, message: Message) {
        self.post(message);
    }

    fn post_to_other_pages(&self, _: Message) {}

    fn log(&self, _: &str) {}
}

struct Realm {
    services: Services,
    connections: Connections,
    client: Arc<Inbox>,
    messages: Receiver<Message>,
}

impl Realm {
    fn with(service: impl Service + 'static) -> Self {
        let ((sender, messages), mut services) = (channel(), Services::default());
        services.add(service);
        Self {
            services,
            connections: Connections::default(),
            client: Arc::new(Inbox(sender)),
            messages,
        }
    }

    fn call(&mut self, method: MethodId, arguments: Value, bytes: &[u8]) -> Result<Reply> {
        let connection =
            self.connections.get(method.service()?, &self.services, || self.client.clone());
        connection.ok_or(method.unknown())?(Call::with_json(
            method.0,
            &arguments.to_string(),
            bytes,
        ))
    }
}

fn files() -> Files {
    Files(Arc::new(Folders::Temporary(Default::default())))
}

#[test]
fn the_first_service_with_an_id_answers() {
    let mut realm = Realm::with(Denied(ServiceId::Url, "not here"));
    realm.services.add(Url);
    assert_eq!(
        realm.call(url::methods::parse, json!(["a", null]), &[]),
        Err(Error::failed("not here"))
    );
    let mut realm = Realm::with(Url);
    assert_eq!(
        realm.call(url::methods::parse, json!(["a", null]), &[]),
        Ok(Reply::Json("null".into()))
    );
}

#[test]
fn a_queued_operation_fails_with_its_code() {
    let (folder, mut realm) = (tempfile::tempdir().unwrap(), Realm::with(files()));
    let read = json!([{ "name": "readText", "path": folder.path().join("missing") }]);
    realm.call(files::methods::later, read, &[]).unwrap();
    assert_eq!(realm.messages.recv(), Ok(Message::FileDone));
    let error = realm.call(files::methods::take, json!([]), &[]).unwrap_err();
    assert_eq!(error.code, ErrorCode::File(FileErrorCode::ENOENT));
}

#[test]
fn a_connection_ends_only_once_its_writes_are_on_disk() {
    let (folder, mut realm) = (tempfile::tempdir().unwrap(), Realm::with(files()));
    let path = folder.path().join("note");
    for text in ["first", "last"] {
        realm
            .call(
                files::methods::later,
                json!([{ "name": "write", "path": path }]),
                text.as_bytes(),
            )
            .unwrap();
    }
    drop(realm.connections);
    assert_eq!(std::fs::read_to_string(path).unwrap(), "last");
}
