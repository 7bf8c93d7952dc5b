//! The line to Vite under `rvst dev`.

use crate::service::service;

service! {
    /// Carries JSON between a realm and the command, which alone know its shape.
    DevServer {
        /// What the server has for this realm comes in `devServer` messages.
        json send(text: String);
        /// Waits for the answer.
        json ask(text: String) -> String;
    }
}
