//! Every request, reply and message between script and Rust, as types.
//!
//! Each module of [`services`] lists one service's methods with [`service!`], which yields the
//! trait that its server implements. `npm run generate` writes the bridge's side from the same
//! lists, so a wrong name or shape fails to compile in either language.

mod call;
#[cfg(feature = "typescript")]
pub mod description;
mod error;
mod message;
mod reply;
mod service;
pub mod services;
mod settings;

pub use call::{Arguments, Call, FromNumber, MethodId};
pub use error::{Error, ErrorCode, Result};
pub use message::Message;
pub use reply::{AnyJson, Bytes, Json, JsonReply, NumericReply, Reply};
pub use services::ServiceId;
pub use settings::{Clock, RealmId, ScriptEngine, Settings, WindowSettings, WorkerSettings};
