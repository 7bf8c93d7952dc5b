//! The URL Standard's parser, for script engines that have none.

use std::sync::Arc;

use rvst_protocol::services::url::{self as protocol, UrlPart, UrlParts};
use rvst_protocol::{Error, Result, ServiceId};
use url::quirks;

use crate::{Client, Connection, Service};

/// The origin of every app. Its scheme is http because routers compare origins.
pub const ORIGIN: &str = "http://app.localhost";

/// Parses addresses.
pub struct Url;

impl Service for Url {
    fn id(&self) -> ServiceId {
        ServiceId::Url
    }

    fn connect(self: Arc<Self>, _: Arc<dyn Client>) -> Connection {
        let mut server = Self;
        Box::new(move |call| protocol::dispatch(&mut server, call))
    }
}

impl protocol::Url for Url {
    fn parse(&mut self, input: String, base: Option<String>) -> Result<Option<UrlParts>> {
        let url = match base {
            None => url::Url::parse(&input),
            Some(base) => url::Url::parse(&base).and_then(|base| base.join(&input)),
        };
        Ok(url.ok().as_ref().map(parts))
    }

    fn set(&mut self, href: String, part: UrlPart, value: String) -> Result<UrlParts> {
        let url = url::Url::parse(&href).map_err(Error::failed)?;
        Ok(parts(&with_part(url, part, &value)))
    }
}

fn parts(url: &url::Url) -> UrlParts {
    UrlParts {
        href: quirks::href(url).to_owned(),
        origin: quirks::origin(url),
        protocol: quirks::protocol(url).to_owned(),
        username: quirks::username(url).to_owned(),
        password: quirks::password(url).to_owned(),
        host: quirks::host(url).to_owned(),
        hostname: quirks::hostname(url).to_owned(),
        port: quirks::port(url).to_owned(),
        pathname: quirks::pathname(url).to_owned(),
        search: quirks::search(url).to_owned(),
        hash: quirks::hash(url).to_owned(),
    }
}

fn with_part(mut url: url::Url, part: UrlPart, value: &str) -> url::Url {
    // The standard has setters ignore a value that does not fit.
    match part {
        UrlPart::Protocol => _ = quirks::set_protocol(&mut url, value),
        UrlPart::Username => _ = quirks::set_username(&mut url, value),
        UrlPart::Password => _ = quirks::set_password(&mut url, value),
        UrlPart::Host => _ = quirks::set_host(&mut url, value),
        UrlPart::Hostname => _ = quirks::set_hostname(&mut url, value),
        UrlPart::Port => _ = quirks::set_port(&mut url, value),
        UrlPart::Pathname => quirks::set_pathname(&mut url, value),
        UrlPart::Search => quirks::set_search(&mut url, value),
        UrlPart::Hash => quirks::set_hash(&mut url, value),
    }
    url
}
