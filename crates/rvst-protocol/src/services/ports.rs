//! The queues between realms.

use serde::Deserialize;

use super::windows::WindowId;
use crate::Bytes;
use crate::service::service;

service! {
    /// Carries messages for `MessagePort`, `BroadcastChannel`, workers and windows.
    Ports {
        /// Answers one end of a new pair.
        numbers create_pair() -> PortId;
        /// Answers a new port on a broadcast channel.
        json subscribe(channel: String) -> PortId;
        /// Makes a port that has arrived this realm's, so that it closes when the realm ends.
        numbers claim(port: PortId);
        /// From now on a `portMessage` announces each message.
        numbers start(port: PortId);
        /// Queues a message.
        json post(to: Recipient) with message;
        /// The oldest message, or no bytes.
        json take(port: PortId) -> Bytes;
        /// The port is on its way to another realm.
        numbers release(port: PortId);
        /// Closes it for good.
        numbers close(port: PortId);
    }
}

/// The ends of a pair differ only in the lowest bit.
pub type PortId = u32;

/// Where a message goes.
#[derive(Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Recipient {
    /// One port.
    Port(PortId),
    /// A window's page.
    Window(WindowId),
    /// Every other port on this one's channel.
    OthersThan(PortId),
}
