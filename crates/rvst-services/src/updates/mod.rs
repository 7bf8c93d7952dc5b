//! Finds, downloads and installs a newer version of a packaged app. Each call blocks.

mod bundle;
mod installation;
mod manifest;
#[cfg(windows)]
mod rescuer;

use std::fmt::Display;
use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use base64::prelude::*;
use ring::digest::{Context, SHA256};
use rvst_protocol::services::updater::UpdateErrorCode;
use rvst_protocol::{Error, ErrorCode, Result};
use semver::Version;
use url::Url;

pub use self::installation::Installation;
pub use self::manifest::Release;
use crate::{network, system_error};

const MAX_MANIFEST_BYTES: u64 = 4 << 20;
const MAX_DOWNLOAD_BYTES: u64 = 4 << 30;
/// How often a download reports at most, besides at its start and its end.
const PROGRESS_STEPS: u64 = 200;

/// An error with one of the updater's own codes.
pub fn failure(code: UpdateErrorCode, text: impl Into<String>) -> Error {
    Error::new(ErrorCode::Update(code), text)
}

fn invalid(text: impl Into<String>) -> Error {
    failure(UpdateErrorCode::Invalid, text)
}

fn unreachable(what: &str, cause: impl Display) -> Error {
    failure(UpdateErrorCode::Network, format!("cannot get the {what}: {cause}"))
}

/// This build's name in a manifest, as in `rvst package --target`.
fn platform() -> String {
    let system = match std::env::consts::OS {
        "macos" => "darwin",
        "windows" => "win32",
        other => other,
    };
    let processor = match std::env::consts::ARCH {
        "x86_64" => "x64",
        "aarch64" => "arm64",
        other => other,
    };
    format!("{system}-{processor}")
}

/// Whether a release comes after a version, by <https://semver.org/#spec-item-11>.
fn is_newer(release: &Release, than: &Version) -> bool {
    Version::parse(&release.version).is_ok_and(|it| it.cmp_precedence(than).is_gt())
}

/// What runs, where its updates lie, and whose it accepts.
pub struct Updater {
    id: String,
    version: Version,
    url: Url,
    key: [u8; 32],
}

impl Updater {
    /// Checks what the app says of itself.
    pub fn new(id: String, version: &str, url: &str, public_key: &str) -> Result<Self> {
        let wrong = |text: &str| failure(UpdateErrorCode::Config, text);
        let version = Version::parse(version).map_err(|_| {
            wrong(&format!("the app's version must be like 1.2.3, not {version:?}"))
        })?;
        let url = Url::parse(url).map_err(|_| wrong("`updates.url` is not an absolute URL"))?;
        let key = BASE64_STANDARD.decode(public_key.trim()).ok().and_then(|it| it.try_into().ok());
        let key = key
            .ok_or_else(|| wrong("`updates.publicKey` is not what `rvst release keygen` prints"))?;
        Ok(Self { id, version, url, key })
    }

    /// The manifest's release for this platform if it is newer, with its entry for [`Self::verify`].
    pub fn check(&self) -> Result<Option<(Release, String)>> {
        let lost = |cause: network::Error| unreachable("update manifest", cause);
        let content = network::open_securely(&self.url, self.url.clone()).map_err(lost)?;
        let mut bytes = Vec::new();
        let read = content.take(MAX_MANIFEST_BYTES + 1).read_to_end(&mut bytes);
        if read.map_err(|cause| lost(cause.into()))? as u64 > MAX_MANIFEST_BYTES {
            let most = MAX_MANIFEST_BYTES >> 20;
            return Err(invalid(format!("the update manifest is larger than {most} MB")));
        }
        let Some(signed) = manifest::entry_for(&bytes, &platform())? else { return Ok(None) };
        let release = manifest::verify(&signed, &self.key, &self.id, &platform())?;
        Ok(is_newer(&release, &self.version).then_some((release, signed)))
    }

    /// The release in an entry, if it may be installed.
    pub fn verify(&self, signed: &str) -> Result<Release> {
        let release = manifest::verify(signed, &self.key, &self.id, &platform())?;
        if !is_newer(&release, &self.version) {
            return Err(invalid(format!("the update is no newer than {}", self.version)));
        }
        if release.size > MAX_DOWNLOAD_BYTES {
            let most = MAX_DOWNLOAD_BYTES >> 30;
            return Err(invalid(format!("the update is larger than {most} GB")));
        }
        Ok(release)
    }

    /// Puts a verified release in the program's place, unless `version_in` finds it or a later one there.
    pub fn install(
        &self,
        release: &Release,
        installation: &Installation,
        version_in: fn(&Path) -> Option<String>,
        progress: impl Fn(u64),
    ) -> Result<()> {
        let turn = installation.wait_for_turn()?;
        let installed = version_in(installation.program()).and_then(|it| it.parse().ok());
        if installed.is_some_and(|installed| !is_newer(release, &installed)) {
            progress(release.size);
            return Ok(());
        }
        turn.replace(|file, path| self.download(release, file, path, progress))
    }

    fn download(
        &self,
        release: &Release,
        file: &mut File,
        path: &Path,
        progress: impl Fn(u64),
    ) -> Result<()> {
        let lost = |cause: network::Error| unreachable("update", cause);
        let url = self.url.join(&release.url).map_err(|_| lost(network::Error::Address))?;
        let content = network::open_securely(&self.url, url).map_err(lost)?;
        let mut content = content.take(release.size + 1);
        let (mut buffer, mut hash) = (vec![0; 64 << 10], Context::new(&SHA256));
        let (mut loaded, mut reported) = (0, 0);
        progress(0);
        while let length @ 1.. = content.read(&mut buffer).map_err(|cause| lost(cause.into()))? {
            let piece = &buffer[..length];
            hash.update(piece);
            file.write_all(piece).map_err(|cause| system_error::describe(&cause, "write", path))?;
            loaded += length as u64;
            if loaded < release.size && loaded - reported > release.size / PROGRESS_STEPS {
                reported = loaded;
                progress(loaded);
            }
        }
        if loaded < release.size {
            return Err(unreachable("update", "the download ends too soon"));
        }
        let hash: String = hash.finish().as_ref().iter().map(|it| format!("{it:02x}")).collect();
        if loaded > release.size || hash != release.sha256 {
            return Err(invalid("the download is not the file that was signed"));
        }
        progress(loaded);
        Ok(())
    }
}
