//! The update manifest, which `rvst release sign` writes and `docs/updates.md` describes.
//!
//! Apps that have shipped read it, so within a format fields may be added and none may change.

use std::collections::HashMap;

use base64::prelude::*;
use ring::signature::{ED25519, UnparsedPublicKey};
use rvst_protocol::Result;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::invalid;
use crate::text_file;

const FORMAT: u32 = 1;
/// Comes before what is signed, so that nothing else that the key signs can pass for a release.
const CONTEXT: &str = "rvst-update-1\n";

#[derive(Deserialize)]
struct Header {
    format: u32,
}

#[derive(Deserialize)]
struct Manifest {
    platforms: HashMap<String, Value>,
}

#[derive(Deserialize)]
struct Entry {
    /// JSON in a string, so that the signed bytes outlast any formatting of the manifest.
    release: String,
    signature: String,
}

/// One version of an app for one platform, as its maker has signed it.
#[derive(Debug, Deserialize)]
pub struct Release {
    id: String,
    platform: String,
    /// A semantic version.
    pub version: String,
    /// What its maker says of it.
    pub notes: String,
    /// The length of its file, in bytes.
    pub size: u64,
    pub(super) sha256: String,
    /// May be relative to the manifest's.
    pub(super) url: String,
}

fn parse<T: DeserializeOwned>(json: &str) -> Result<T> {
    serde_json::from_str(json).map_err(damaged)
}

fn damaged(cause: impl std::fmt::Display) -> rvst_protocol::Error {
    invalid(format!("the update manifest cannot be read: {cause}"))
}

/// A platform's entry, as JSON that nothing has verified yet.
pub(super) fn entry_for(manifest: &[u8], platform: &str) -> Result<Option<String>> {
    let json = text_file::decode(manifest).map_err(damaged)?;
    match parse::<Header>(&json)?.format {
        FORMAT => Ok(parse::<Manifest>(&json)?.platforms.get(platform).map(Value::to_string)),
        other => Err(damaged(format!("it has format {other}, and this app knows {FORMAT}"))),
    }
}

/// The release in an entry, if this key has signed it for this app and platform.
pub(super) fn verify(entry: &str, key: &[u8], id: &str, platform: &str) -> Result<Release> {
    let Entry { release, signature } = parse(entry)?;
    let signature = BASE64_STANDARD.decode(signature).map_err(damaged)?;
    UnparsedPublicKey::new(&ED25519, key)
        .verify(format!("{CONTEXT}{release}").as_bytes(), &signature)
        .map_err(|_| invalid("the update is not signed with the app's key"))?;
    let release: Release = parse(&release)?;
    if release.id != id {
        return Err(invalid(format!("the update is for the app {}, not {id}", release.id)));
    }
    if release.platform != platform {
        return Err(invalid(format!("the update is for {}, not {platform}", release.platform)));
    }
    semver::Version::parse(&release.version).map_err(damaged)?;
    Ok(release)
}
