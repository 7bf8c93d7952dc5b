//! Gets what RVST itself loads: pictures, fonts, sheets and updates.

use std::io::Read;
use std::time::Duration;

use percent_encoding::{CONTROLS, percent_encode};
use rvst_core::{Cancellation, Resource};
use url::Url;

use super::Error;
use super::http::{Body, Request, Response};
use super::proxy::is_loopback;

const MAX_BYTES: u64 = 256 << 20;
const MAX_REDIRECTS: usize = 20;
/// Others from the same server wait behind a download, so it may not stall for ever.
const PATIENCE: Duration = Duration::from_secs(300);

/// Follows redirects, and blocks until the body has come.
pub fn download(url: &str, cancellation: &Cancellation) -> Result<Resource, Error> {
    let url = Url::parse(url).map_err(|_| Error::Address)?;
    read_whole(get(url, &[], cancellation, |_, _| true)?)
}

/// The same with an `Accept` field, and following no redirect to another origin.
pub fn download_within_origin(
    url: Url,
    accept: &str,
    cancellation: &Cancellation,
) -> Result<Resource, Error> {
    let fields = [("accept".to_owned(), accept.to_owned())];
    read_whole(get(url, &fields, cancellation, |from, to| from.origin() == to.origin())?)
}

fn read_whole(response: Response) -> Result<Resource, Error> {
    let content_type = response.head.get("content-type").unwrap_or_default().to_owned();
    let mut bytes = Vec::new();
    let length = response.into_content()?.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    if length as u64 > MAX_BYTES {
        return Err(Error::TooLarge("it", MAX_BYTES >> 10));
    }
    Ok(Resource { bytes: bytes.into(), content_type })
}

/// Opens what `base` refers to, past any cache, and by HTTPS unless all of the way is on loopback.
pub(crate) fn open_securely(base: &Url, url: Url) -> Result<Box<dyn Read>, Error> {
    if !stays_secure(base, &url) {
        return Err(Error::Insecure);
    }
    let fields = [("cache-control".to_owned(), "no-cache".to_owned())];
    get(url, &fields, &Cancellation::default(), stays_secure)?.into_content()
}

fn stays_secure(from: &Url, to: &Url) -> bool {
    let is_local = |url: &Url| {
        url.scheme() == "http" && url.host().is_some_and(|host| is_loopback(&host.to_owned()))
    };
    to.scheme() == "https" || (is_local(from) && is_local(to))
}

fn get(
    mut url: Url,
    fields: &[(String, String)],
    cancellation: &Cancellation,
    may_follow: fn(&Url, &Url) -> bool,
) -> Result<Response, Error> {
    for _ in 0..=MAX_REDIRECTS {
        let (body, patience) = (Body::Whole(&[]), Some(PATIENCE));
        let request = Request { method: "GET", url: &url, fields, body, patience };
        let response = request.send(cancellation)?;
        match (response.head.status, response.head.get("location")) {
            (200..=299, _) => return Ok(response),
            (301..=303 | 307 | 308, Some(location)) => {
                let bytes: Vec<u8> = location.chars().map(|each| each as u8).collect();
                let next = url.join(&percent_encode(&bytes, CONTROLS).to_string()).ok();
                let next = next.filter(|next| matches!(next.scheme(), "http" | "https"));
                let next = next.ok_or(Error::Response("Location"))?;
                if !may_follow(&url, &next) {
                    return Err(Error::Insecure);
                }
                url = next;
            }
            (status, _) => return Err(Error::Status(status)),
        }
    }
    Err(Error::Redirects)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_http_stays_on_loopback() {
        for (from, to, expected) in [
            ("https://a.example", "https://b.example", true),
            ("http://localhost", "https://b.example", true),
            ("http://127.0.0.1:1", "http://[::1]:2", true),
            ("https://a.example", "http://a.example", false),
            ("https://a.example", "http://localhost", false),
            ("http://a.example", "http://a.example", false),
            ("http://localhost", "http://localhost.example", false),
            ("http://localhost", "ws://localhost", false),
            ("https://a.example", "file:///program", false),
        ] {
            let is_secure = stays_secure(&from.parse().unwrap(), &to.parse().unwrap());
            assert_eq!(is_secure, expected, "{from} to {to}");
        }
    }
}
