//! Starts and stops workers.

use rvst_engine::services::{Answer, json};
use serde::Deserialize;
use serde_json::Value;

use crate::Realm;
use crate::realm::{RealmId, Role, WorkerScript};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Request {
    /// Answers with the worker's realm, and the caller's end of the channel to it.
    Start {
        url: String,
        is_module: bool,
        name: String,
    },
    Terminate {
        realm: RealmId,
    },
    /// Tells this worker's owner of what it has left uncaught.
    ReportError {
        error: Value,
    },
}

pub(super) fn serve(realm: &Realm, request: Request) -> Answer {
    let (app, own) = (&realm.app, &realm.seed.handle);
    match request {
        Request::Start { url, is_module, name } => {
            app.check_room_for_realm().map_err(|error| error.to_string())?;
            let source = url.starts_with("blob:").then(|| realm.read_script(&url).ok()).flatten();
            let near = app.services.ports().create_pair(own);
            let script = WorkerScript { is_module, name, port: near ^ 1, source };
            let seed = app.add_realm(Role::Worker { owner: own.id, script }, url);
            app.services.ports().claim(near ^ 1, &seed.handle);
            let id = seed.handle.id;
            app.start_realm(seed);
            return json((id, near));
        }
        Request::Terminate { realm } => {
            app.workers_of(own.id).filter(|it| it.id == realm).for_each(|it| app.terminate(&it));
        }
        Request::ReportError { error } => {
            let owner = own.owner.and_then(|owner| app.realm(owner));
            owner.inspect(|owner| owner.mailbox.post_in_turn("workerError", (own.id, error)));
        }
    }
    json(())
}
