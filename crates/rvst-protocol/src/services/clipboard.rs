//! The clipboard.

use crate::service::service;

service! {
    /// Reads and writes the system's clipboard, or a private one where the app may not reach that.
    Clipboard {
        /// Empty when the clipboard holds something else.
        json read_text() -> String;
        /// Replaces what it holds.
        json write_text(text: String);
    }
}
