//! What every realm needs: its messages, the app's files, blobs, the log, and its end.

use rvst_core::trace::{self, Track};
use rvst_core::{Resource, Resources};
use rvst_engine::services::{Answer, Reply, json};
use serde::Deserialize;

use crate::{Realm, output};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Request {
    Messages,
    /// For the trace: the turn that began with `Messages` is over.
    TurnEnded,
    /// Asks about the call's bytes.
    HasIntegrity {
        metadata: String,
    },
    ReadScript {
        url: String,
    },
    /// Answers with the media type, a line feed and the body.
    Read {
        url: String,
    },
    Register {
        url: String,
        content_type: String,
    },
    Revoke {
        url: String,
    },
    MapStack {
        stack: String,
    },
    Log {
        text: String,
    },
    RandomBytes {
        length: u16,
    },
    Cores,
    /// A message says why the realm failed.
    End {
        failure: String,
    },
}

pub(super) fn serve(realm: &mut Realm, request: Request, bytes: &[u8]) -> Answer {
    let resources = &realm.app.resources;
    match request {
        Request::TurnEnded => trace::record(Track::App, "script", realm.woken),
        Request::Messages => {
            realm.woken = std::time::Instant::now();
            let mut messages = realm.mailbox().take();
            messages.extend(realm.page.iter_mut().flat_map(|page| page.engine.take_messages()));
            return Ok(Reply::Json(format!("[{}]", messages.join(","))));
        }
        Request::HasIntegrity { metadata } => {
            return json(resources.has_integrity(bytes, &metadata));
        }
        Request::ReadScript { url } => return json(realm.read_script(&url)?),
        Request::Read { url } => {
            let Resource { bytes, content_type } = resources.read(&url)?;
            return Ok(Reply::Bytes([content_type.as_bytes(), b"\n", &bytes].concat()));
        }
        Request::Register { url, content_type } => {
            realm.services.registered.insert(url.clone());
            resources.registered().insert(url, Resource { bytes: bytes.into(), content_type });
        }
        Request::Revoke { url } => {
            realm.services.registered.remove(&url);
            resources.registered().remove(&url);
        }
        Request::MapStack { stack } => {
            return json(realm.services.stacks.map(&stack, &realm.app.bundle, resources));
        }
        Request::Log { text } => output::log(&text),
        Request::RandomBytes { length } => {
            let mut random = vec![0; length.into()];
            getrandom::fill(&mut random).map_err(|error| error.to_string())?;
            return Ok(Reply::Bytes(random));
        }
        Request::Cores => return json(std::thread::available_parallelism().map_or(1, usize::from)),
        Request::End { failure } => realm.end(&failure),
    }
    json(())
}
