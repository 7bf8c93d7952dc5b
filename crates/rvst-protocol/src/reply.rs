//! What a method answers, in the forms that a host hands to script.

use rvst_core::NodeId;
use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// An answer. A host makes the script value of the same kind.
#[derive(Clone, Debug, PartialEq)]
pub enum Reply {
    /// Nothing.
    Null,
    /// A boolean.
    Boolean(bool),
    /// A number.
    Number(f64),
    /// An array of numbers.
    Numbers(Vec<f64>),
    /// A string of JSON, which the bridge parses. An exclamation mark before it marks an [`Error`].
    Json(String),
    /// A `Uint8Array`.
    Bytes(Vec<u8>),
}

impl From<Error> for Reply {
    fn from(error: Error) -> Self {
        Self::Json(format!("!{}", serde_json::to_string(&error).unwrap_or_default()))
    }
}

/// A reply that reaches script as a `Uint8Array`.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(type = "Uint8Array<ArrayBuffer>"))]
pub struct Bytes(pub Vec<u8>);

/// A value whose shape is the app's or the harness's own business.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(type = "unknown"))]
pub struct AnyJson(pub serde_json::Value);

/// The reply of a `numbers` method that needs JSON after all.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Json<T>(pub T);

/// What a `json` method can answer.
pub trait JsonReply {
    /// Puts it in the form for the host.
    fn into_reply(self) -> Result<Reply>;
}

impl<T: Serialize> JsonReply for T {
    fn into_reply(self) -> Result<Reply> {
        serde_json::to_string(&self).map(Reply::Json).map_err(Error::failed)
    }
}

impl JsonReply for Bytes {
    fn into_reply(self) -> Result<Reply> {
        Ok(Reply::Bytes(self.0))
    }
}

/// What a `numbers` method can answer.
pub trait NumericReply {
    /// Puts it in the form for the host.
    fn into_reply(self) -> Result<Reply>;
}

macro_rules! numeric_replies {
    ($($type:ty: $value:pat => $reply:expr,)+) => {$(
        impl NumericReply for $type {
            fn into_reply(self) -> Result<Reply> {
                let $value = self;
                Ok($reply)
            }
        }
    )+};
}

numeric_replies! {
    (): () => Reply::Null,
    bool: flag => Reply::Boolean(flag),
    f64: number => Reply::Number(number),
    u32: number => Reply::Number(number.into()),
    NodeId: node => Reply::Number(node.get().into()),
    Vec<f64>: numbers => Reply::Numbers(numbers),
    Vec<NodeId>: nodes => Reply::Numbers(nodes.iter().map(|node| node.get().into()).collect()),
}

impl<const COUNT: usize> NumericReply for [f64; COUNT] {
    fn into_reply(self) -> Result<Reply> {
        Ok(Reply::Numbers(self.into()))
    }
}

impl<T: NumericReply> NumericReply for Option<T> {
    fn into_reply(self) -> Result<Reply> {
        self.map_or(Ok(Reply::Null), T::into_reply)
    }
}

impl<T: Serialize> NumericReply for Json<T> {
    fn into_reply(self) -> Result<Reply> {
        JsonReply::into_reply(self.0)
    }
}
