//! Reads a remote picture, font or sheet whole.

use std::io::Read;
use std::time::Duration;

use percent_encoding::{CONTROLS, percent_encode};
use rvst_core::{Cancellation, Resource};
use url::Url;

use super::Error;
use super::http::{Body, Request};

const MAX_BYTES: u64 = 256 << 20;
const MAX_REDIRECTS: usize = 20;
/// Others from the same server wait behind a download, so it may not stall for ever.
const PATIENCE: Duration = Duration::from_secs(300);

/// Follows redirects, and blocks until the body has come.
pub fn download(url: &str, cancellation: &Cancellation) -> Result<Resource, Error> {
    let mut url = Url::parse(url).map_err(|_| Error::Address)?;
    for _ in 0..=MAX_REDIRECTS {
        let (body, patience) = (Body::Whole(&[]), Some(PATIENCE));
        let request = Request { method: "GET", url: &url, fields: &[], body, patience };
        let response = request.send(cancellation)?;
        match (response.head.status, response.head.get("location")) {
            (200..=299, _) => {
                let content_type = response.head.get("content-type").unwrap_or_default().to_owned();
                let mut bytes = Vec::new();
                let length =
                    response.into_content()?.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
                if length as u64 > MAX_BYTES {
                    return Err(Error::TooLarge("it", MAX_BYTES >> 10));
                }
                return Ok(Resource { bytes: bytes.into(), content_type });
            }
            (301..=303 | 307 | 308, Some(location)) => {
                let bytes: Vec<u8> = location.chars().map(|each| each as u8).collect();
                let next = url.join(&percent_encode(&bytes, CONTROLS).to_string()).ok();
                let next = next.filter(|next| matches!(next.scheme(), "http" | "https"));
                url = next.ok_or(Error::Response("Location"))?;
            }
            (status, _) => return Err(Error::Status(status)),
        }
    }
    Err(Error::Redirects)
}
