//! A page always has RVST's origin. Tauri knows it by `tauri://localhost`, or by `devUrl`.

use rvst_shell::managed::ORIGIN;
use url::{Position, Url};

const TAURI_ORIGIN: &str = "tauri://localhost";

pub(crate) struct Addresses {
    pub(crate) dev_server: Option<Url>,
}

fn origin(url: &Url) -> &str {
    &url[..Position::BeforePath]
}

fn moved(url: &Url, origin: &str) -> Url {
    Url::parse(&format!("{origin}{}", &url[Position::BeforePath..])).unwrap_or_else(|_| url.clone())
}

impl Addresses {
    fn own_origin(&self) -> &str {
        self.dev_server.as_ref().map_or(TAURI_ORIGIN, origin)
    }

    /// An address of Tauri's, as a page has it.
    pub(crate) fn for_page(&self, url: &Url) -> Url {
        if origin(url) == self.own_origin() { moved(url, ORIGIN) } else { url.clone() }
    }

    /// An address of a page's, as Tauri has it.
    pub(crate) fn for_tauri(&self, url: &Url) -> Url {
        if origin(url) == ORIGIN {
            return moved(url, self.own_origin());
        }
        url.clone()
    }
}

/// An address as the handler of a custom protocol expects it. Pages that were written for
/// Windows name a protocol as a host under `localhost`.
pub(crate) fn for_protocol(url: &Url) -> Url {
    let is_plain = matches!(url.scheme(), "http" | "https") && url.port().is_none();
    match url.domain().and_then(|host| host.strip_suffix(".localhost")).filter(|_| is_plain) {
        _ if origin(url) == ORIGIN => moved(url, TAURI_ORIGIN),
        Some(scheme) => moved(url, &format!("{scheme}://localhost")),
        None => url.clone(),
    }
}
