//! What every realm needs.

use super::debugging::LoadVerdict;
use crate::service::service;
use crate::{Bytes, Json, Message};

service! {
    /// Serves a realm its messages, the app's files, blobs, the log, and its end.
    Runtime {
        /// Takes the messages that have come, and begins a turn of the event loop. Null for none.
        numbers messages() -> Option<Json<Vec<Message>>>;
        /// Whether the user's input waits for the next turn. Movement counts only if asked for.
        numbers is_input_pending(includes_continuous: bool) -> bool;
        /// For the trace: the turn that began with `messages` is over.
        numbers turn_ended();
        /// Whether bytes match an `integrity` attribute.
        json has_integrity(metadata: String) with bytes -> bool;
        /// The source of one of the app's scripts.
        json read_script(url: String) -> String;
        /// Answers with the media type, a line feed and the body.
        json read(url: String) -> Bytes;
        /// Gives bytes an address, until it is revoked or the realm ends.
        json register(url: String, content_type: String) with bytes;
        /// Takes such an address away.
        json revoke(url: String);
        /// For a debugger: whether the loads that other threads make wait for `releaseLoad`.
        json hold_loads(holds: bool);
        /// Lets one of those go on.
        json release_load(id: u32, verdict: LoadVerdict) with body;
        /// Rewrites a stack trace by the app's source maps.
        json map_stack(stack: String) -> String;
        /// Writes a line to stderr.
        json log(text: String);
        /// Bytes from the system's secure source.
        json random_bytes(length: u16) -> Bytes;
        /// How many threads can run at once.
        numbers cores() -> u32;
        /// Gives up the realm's locks and database connections, ahead of its end.
        numbers release_locks();
        /// Ends the realm. A message says why it failed.
        json end(failure: String);
    }
}
