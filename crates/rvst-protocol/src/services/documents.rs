//! `shell.open`, `shell.reveal` and `shell.trash`.

use std::path::PathBuf;

use crate::service::service;

service! {
    /// Hands the user's files to the desktop. A `settled` message answers each job.
    Documents {
        /// Opens a document or a folder in the user's program for it.
        json open(job: u32, path: PathBuf);
        /// Shows a file in its folder.
        json reveal(job: u32, path: PathBuf);
        /// Moves a file or a folder to the trash.
        json trash(job: u32, path: PathBuf);
    }
}
