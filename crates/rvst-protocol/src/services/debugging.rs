//! The line to the server of the Chrome DevTools Protocol.

use crate::service::service;

service! {
    /// Carries JSON between a page and the command's debugging server, which alone know its shape.
    Debugging {
        /// Sends the server one message.
        json send(text: String);
        /// Takes the messages that have come. A page that is paused waits until there is one.
        json receive(waits: bool) -> Vec<String>;
    }
}
