//! Decides what each address means: one of the app's files, inline data, a blob or the network.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use percent_encoding::percent_decode_str;
use rvst_core::{Cancellation, Resource, ResourceError, Resources};
use rvst_services::files::addresses;
use rvst_services::media_type::content_type;
use rvst_services::url::ORIGIN;
use rvst_services::{network, text_file};
use url::Url;

use super::{AddressError, Bundle, Error};
use crate::DevServer;

/// The address of one of the app's files.
pub fn url_of(path: &str) -> String {
    let mut url = Url::parse(ORIGIN).expect("the origin is a valid URL");
    url.path_segments_mut().expect("an http URL has a path").clear().extend(path.split('/'));
    url.into()
}

/// The file that an address on the app's origin names.
pub fn path_of(url: &str) -> Option<String> {
    let url = Url::parse(url).ok().filter(|url| url.scheme() == "http")?;
    let path = percent_decode_str(url.path().trim_start_matches('/')).decode_utf8_lossy();
    (url.origin().ascii_serialization() == ORIGIN).then(|| path.into_owned())
}

pub(crate) struct AppResources {
    app: Arc<Bundle>,
    networked: bool,
    pub(crate) dev_server: Option<DevServer>,
    /// Blobs and inline scripts, by their whole address.
    registered: Mutex<HashMap<String, Resource>>,
}

impl AppResources {
    pub(crate) fn new(app: Arc<Bundle>, networked: bool, dev_server: Option<DevServer>) -> Self {
        Self { app, networked, dev_server, registered: Mutex::default() }
    }

    pub(crate) fn registered(&self) -> MutexGuard<'_, HashMap<String, Resource>> {
        self.registered.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn read_script(&self, url: &str) -> Result<String, Error> {
        if is_remote(url) || url.starts_with(addresses::PREFIX) {
            return Err(Error::Address { url: url.to_owned(), cause: AddressError::RemoteScript });
        }
        let file =
            || path_of(url).map_or_else(|| url.to_owned(), |path| self.app.files.describe(&path));
        text_file::decode(&self.load(url, &Cancellation::default())?.bytes)
            .map_err(|cause| Error::File { file: file(), cause: cause.into() })
    }

    /// Under `rvst dev`, what names none of the project's files is for Vite's proxy and plugins.
    fn server_for(&self, url: &str) -> Option<&DevServer> {
        let server = self.dev_server.as_ref()?;
        let is_absent = !self.app.files.serves(&path_of(url)?);
        (is_absent && !self.registered().contains_key(url)).then_some(server)
    }

    pub(crate) fn load(&self, url: &str, cancellation: &Cancellation) -> Result<Resource, Error> {
        if let Some(resource) = self.registered().get(url.split('#').next().unwrap_or(url)) {
            return Ok(resource.clone());
        }
        if let Some(mut path) = path_of(url) {
            // The answer is a `data:` address.
            let ask = |server: &DevServer| {
                server.ask::<String>(&serde_json::json!({ "ask": "resource", "url": url }))
            };
            if let Some(served) = self.server_for(url).and_then(ask) {
                return self.load(&served, cancellation);
            }
            if path.is_empty() || path.ends_with('/') {
                path.push_str("index.html");
            }
            let bytes = self.app.files.read(&path)?.into();
            return Ok(Resource { bytes, content_type: content_type(&path).to_owned() });
        }
        if Url::parse(url) == Err(url::ParseError::RelativeUrlWithoutBase)
            && let Ok(absolute) = Url::parse(ORIGIN).and_then(|origin| origin.join(url))
        {
            return self.load(absolute.as_str(), cancellation);
        }
        let failure = |cause| Error::Address { url: url.to_owned(), cause };
        if url.starts_with(addresses::PREFIX) {
            let path = addresses::path_of(url).ok_or_else(|| failure(AddressError::Unsigned))?;
            return read_users_file(&path)
                .map_err(|cause| failure(AddressError::File(path, cause)));
        }
        match url.split_once(':').map(|(scheme, _)| scheme) {
            Some("data") => {
                let data = data_url::DataUrl::process(url).map_err(|_| Error::MalformedData)?;
                let bytes = data.decode_to_vec().map_err(|_| Error::MalformedData)?.0.into();
                Ok(Resource { bytes, content_type: data.mime_type().to_string() })
            }
            Some("http" | "https") if self.networked => network::download(url, cancellation)
                .map_err(|error| failure(AddressError::Network(error))),
            Some("http" | "https") => Err(failure(AddressError::Sandboxed)),
            Some("blob") => Err(failure(AddressError::Revoked)),
            _ => Err(failure(AddressError::Scheme)),
        }
    }
}

fn read_users_file(path: &std::path::Path) -> std::io::Result<Resource> {
    // Reading a pipe or a device might never end.
    if !path.metadata()?.is_file() {
        return Err(std::io::Error::other("it is not an ordinary file"));
    }
    let content_type = content_type(&path.to_string_lossy()).to_owned();
    Ok(Resource { bytes: std::fs::read(path)?.into(), content_type })
}

impl Resources for AppResources {
    fn read(&self, url: &str) -> Result<Resource, ResourceError> {
        self.read_until(url, &Cancellation::default())
    }

    fn has_integrity(&self, bytes: &[u8], metadata: &str) -> bool {
        network::has_integrity(bytes, metadata)
    }

    fn read_until(
        &self,
        url: &str,
        cancellation: &Cancellation,
    ) -> Result<Resource, ResourceError> {
        self.load(url, cancellation).map_err(|error| ResourceError::Failed(Arc::new(error)))
    }

    fn is_local(&self, url: &str) -> bool {
        !is_remote(url) && self.server_for(url).is_none()
    }
}

fn is_remote(url: &str) -> bool {
    !url.starts_with(addresses::PREFIX)
        && (url.starts_with("http:") || url.starts_with("https:"))
        && path_of(url).is_none()
}
