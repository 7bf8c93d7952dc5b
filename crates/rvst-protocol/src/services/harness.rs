//! What the bridge's driver needs to serve harness commands.

use serde::Serialize;

use crate::AnyJson;
use crate::service::service;

service! {
    /// Carries the harness's commands and replies, and moves the virtual clock.
    Harness {
        /// The command that a `command` message announced, unless it has been taken.
        json take() -> Option<AnyJson>;
        /// Answers that command.
        json reply(reply: AnyJson);
        /// Leaves the command to the next page. A wait has a field for its time, and so much is left.
        json hand_on(rest: Option<(String, f64)>);
        /// An unsolicited line for the harness.
        json notify(event: AnyJson);
        /// Sends a `ring` message after this many milliseconds of real time.
        numbers ring(delay: u32);
        /// How many loads are under way.
        numbers pending_work() -> u32;
        /// Moves the app's virtual clock.
        numbers set_time(time: f64);
        /// Lets every other realm run what is due.
        json run_round() -> Round;
        /// This realm has done so.
        json end_turn(next_due: Option<f64>);
    }
}

/// What the driving realm needs to know before it moves the clock again.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Round {
    /// Whether some realm has more to do at this time.
    pub has_news: bool,
    /// When the next task of another realm is due.
    pub next_due: Option<f64>,
}
