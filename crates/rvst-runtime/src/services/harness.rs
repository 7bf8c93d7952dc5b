//! What the bridge's driver needs to serve harness commands.

use rvst_engine::services::{Answer, json};
use serde::Deserialize;
use serde_json::Value;

use crate::control::harness;
use crate::{Control, Realm};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Request {
    /// The command that a `command` message announced, unless it has been taken.
    Take,
    Reply {
        reply: Value,
    },
    /// Leaves the command to the next page. A wait has a field for its time, and so much is left.
    HandOn {
        rest: Option<(String, f64)>,
    },
    /// An unsolicited line for the harness.
    Notify {
        event: Value,
    },
    /// Sends a `ring` message after this much real time.
    Ring {
        delay: u32,
    },
    /// How many loads are under way.
    PendingWork,
    /// Moves the app's virtual clock.
    SetTime {
        time: f64,
    },
    /// Lets every other realm run what is due.
    RunRound,
    /// This realm has done so.
    EndTurn {
        next_due: Option<f64>,
    },
}

pub(super) fn serve(realm: &Realm, request: Request) -> Answer {
    let (app, page) = (&realm.app, realm.page.as_ref());
    match request {
        Request::Take => return json(page.and_then(|it| app.link.take(it.window.id, realm.id()))),
        Request::Reply { reply } => app.link.answer(app, realm.id(), reply),
        Request::HandOn { rest } => app.link.hand_on(realm.id(), rest),
        Request::Notify { event } => {
            if matches!(app.config.control, Control::Harness) {
                harness::print(&event);
            }
        }
        Request::Ring { delay } => {
            let delay = std::time::Duration::from_millis(delay.min(1000).into());
            realm.mailbox().post_after("ring", delay)
        }
        Request::PendingWork => return json(page.map_or(0, |page| page.engine.pending_jobs())),
        Request::SetTime { time } => app.set_time(time),
        Request::RunRound => return json(app.run_round(&realm.seed.handle)),
        Request::EndTurn { next_due } => app.end_turn(&realm.seed.handle, next_due),
    }
    json(())
}
