//! The system's keychain. A call may wait for the user to unlock it.

#[cfg(target_os = "macos")]
use apple_native_keyring_store::keychain::Store;
use keyring_core::Error as Refusal;
use keyring_core::api::CredentialStoreApi;
use rvst_protocol::services::files::FileErrorCode;
use rvst_protocol::{Error, Result};
#[cfg(windows)]
use windows_native_keyring_store::Store;
#[cfg(target_os = "linux")]
use zbus_secret_service_keyring_store::Store;

use crate::system_error::failure;

/// What is done with a secret.
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum Access {
    Get,
    Set(String),
    Delete,
}

/// The app's id is the entry's service, and the key its account.
pub fn access(id: &str, key: &str, access: Access) -> Result<Option<String>> {
    let store = Store::new().map_err(|cause| {
        failure(FileErrorCode::ENOTSUP, &format!("this desktop has no keychain: {cause}"))
    })?;
    let entry = store.build(id, key, None).map_err(translate)?;
    let outcome = match access {
        Access::Get => entry.get_password().map(Some),
        Access::Set(value) => return entry.set_password(&value).map(|()| None).map_err(translate),
        Access::Delete => entry.delete_credential().map(|()| None),
    };
    match outcome {
        Err(Refusal::NoEntry) => Ok(None),
        other => other.map_err(translate),
    }
}

fn translate(cause: Refusal) -> Error {
    let code = match cause {
        Refusal::NoStorageAccess(_) => FileErrorCode::EACCES,
        Refusal::TooLong(..) | Refusal::Invalid(..) => FileErrorCode::EINVAL,
        _ => FileErrorCode::EIO,
    };
    failure(code, &format!("the keychain refused: {cause}"))
}
