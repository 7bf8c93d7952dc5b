//! `__rvst.secrets`.

use crate::service::service;

service! {
    /// Keeps secrets in the system's keychain. A `settled` message answers each job.
    Secrets {
        /// The answer holds the secret, or null.
        json get(job: u32, key: String);
        /// With no value it deletes the secret.
        json set(job: u32, key: String, value: Option<String>);
    }
}
