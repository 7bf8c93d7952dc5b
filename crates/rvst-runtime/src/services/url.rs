//! The URL Standard's parser, for script engines that have none.

use rvst_engine::services::{Answer, json};
use serde::Deserialize;
use url::{Url, quirks};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    /// Answers null for an invalid address.
    Parse {
        input: String,
        base: Option<String>,
    },
    Set {
        href: String,
        part: String,
        value: String,
    },
}

pub(super) fn serve(request: Request) -> Answer {
    let url = match request {
        Request::Parse { input, base: None } => Url::parse(&input).ok(),
        Request::Parse { input, base: Some(base) } => {
            Url::parse(&base).and_then(|base| base.join(&input)).ok()
        }
        Request::Set { href, part, value } => {
            Url::parse(&href).ok().map(|url| with_part(url, &part, &value))
        }
    };
    json(url.map(|url| {
        serde_json::json!({
            "href": quirks::href(&url),
            "origin": quirks::origin(&url),
            "protocol": quirks::protocol(&url),
            "username": quirks::username(&url),
            "password": quirks::password(&url),
            "host": quirks::host(&url),
            "hostname": quirks::hostname(&url),
            "port": quirks::port(&url),
            "pathname": quirks::pathname(&url),
            "search": quirks::search(&url),
            "hash": quirks::hash(&url),
        })
    }))
}

fn with_part(mut url: Url, part: &str, value: &str) -> Url {
    // The standard has setters ignore a value that does not fit.
    match part {
        "protocol" => _ = quirks::set_protocol(&mut url, value),
        "username" => _ = quirks::set_username(&mut url, value),
        "password" => _ = quirks::set_password(&mut url, value),
        "host" => _ = quirks::set_host(&mut url, value),
        "hostname" => _ = quirks::set_hostname(&mut url, value),
        "port" => _ = quirks::set_port(&mut url, value),
        "pathname" => quirks::set_pathname(&mut url, value),
        "search" => quirks::set_search(&mut url, value),
        _ => quirks::set_hash(&mut url, value),
    }
    url
}
