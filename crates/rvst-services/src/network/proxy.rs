//! Chooses the proxy for an address from the environment's variables.

use std::net::IpAddr;

use percent_encoding::percent_decode_str;
use url::{Host, Url};

use super::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Protocol {
    Http,
    Https,
    /// Takes only IPv4 addresses.
    Socks4,
    Socks4a,
    Socks5,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Proxy {
    pub protocol: Protocol,
    pub host: Host,
    pub port: u16,
    pub credentials: Option<Credentials>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Credentials {
    pub user: Vec<u8>,
    pub password: Vec<u8>,
}

impl Credentials {
    pub fn of(url: &Url) -> Option<Self> {
        let decode = |text| percent_decode_str(text).collect();
        (!url.username().is_empty() || url.password().is_some()).then(|| Self {
            user: decode(url.username()),
            password: decode(url.password().unwrap_or_default()),
        })
    }

    /// <https://www.rfc-editor.org/rfc/rfc7617#section-2>
    pub fn basic(&self) -> String {
        use base64::prelude::*;
        format!("Basic {}", BASE64_STANDARD.encode([&*self.user, b":", &self.password].concat()))
    }
}

/// A setting that cannot be understood is an error, since going direct could be a leak.
pub(super) fn choose(
    is_secure: bool,
    host: &Host,
    port: u16,
    environment: impl Fn(&str) -> Option<String>,
) -> Result<Option<Proxy>, Error> {
    let setting = |name: &str| {
        [name.to_owned(), name.to_uppercase()].into_iter().find_map(|name| {
            environment(&name).filter(|value| !value.trim().is_empty()).map(|value| (name, value))
        })
    };
    let is_excepted = |(_, list): (String, String)| {
        list.to_lowercase().split([',', ';', ' ', '\t', '\n']).any(|rule| excepts(rule, host, port))
    };
    if is_loopback(host) || setting("no_proxy").is_some_and(is_excepted) {
        return Ok(None);
    }
    setting(if is_secure { "https_proxy" } else { "http_proxy" })
        .or_else(|| setting("all_proxy"))
        .map(|(name, value)| parse(value.trim()).ok_or(Error::ProxySetting(name)))
        .transpose()
}

fn parse(setting: &str) -> Option<Proxy> {
    let (scheme, rest) = setting.split_once("://").unwrap_or(("http", setting));
    let (protocol, usual_port) = match scheme.to_lowercase().as_str() {
        "http" => (Protocol::Http, 80),
        "https" => (Protocol::Https, 443),
        "socks4" => (Protocol::Socks4, 1080),
        "socks4a" => (Protocol::Socks4a, 1080),
        "socks" | "socks5" | "socks5h" => (Protocol::Socks5, 1080),
        _ => return None,
    };
    // Under a scheme with no port of its own, the parser keeps any that is written.
    let url = Url::parse(&format!("proxy://{rest}")).ok()?;
    let host = Host::parse(url.host_str()?).ok()?;
    let port = url.port().unwrap_or(usual_port);
    Some(Proxy { protocol, host, port, credentials: Credentials::of(&url) })
}

pub(super) fn address_of(host: &Host) -> Option<IpAddr> {
    match *host {
        Host::Domain(_) => None,
        Host::Ipv4(address) => Some(address.into()),
        Host::Ipv6(address) => Some(address.to_canonical()),
    }
}

/// <https://www.rfc-editor.org/rfc/rfc6761#section-6.3>
pub(super) fn is_loopback(host: &Host) -> bool {
    match host {
        Host::Domain(name) => is_within(name, "localhost"),
        _ => address_of(host).is_some_and(|address| address.is_loopback()),
    }
}

fn is_within(name: &str, domain: &str) -> bool {
    let below = name.trim_end_matches('.').strip_suffix(domain.trim_end_matches('.'));
    below.is_some_and(|labels| labels.is_empty() || labels.ends_with('.'))
}

/// Whether one entry of `NO_PROXY` covers a host.
fn excepts(rule: &str, host: &Host, port: u16) -> bool {
    let ip = |text: &str| text.trim_matches(['[', ']']).parse::<IpAddr>().ok();
    if let Some((network, length)) = rule.split_once('/') {
        let range = ip(network).zip(length.parse().ok());
        return range.zip(address_of(host)).is_some_and(|(range, it)| contains(range, it));
    }
    let (pattern, only_port) = match rule.rsplit_once(':') {
        Some((pattern, port)) if ip(rule).is_none() => (pattern, Some(port)),
        _ => (rule, None),
    };
    if pattern.is_empty() || only_port.is_some_and(|only| only.parse() != Ok(port)) {
        return false;
    }
    if let Some(start) = pattern.strip_suffix('*') {
        return host.to_string().starts_with(start);
    }
    match host {
        Host::Domain(name) if pattern == "<local>" => !name.contains('.'),
        Host::Domain(name) => match Host::parse(pattern.trim_start_matches(['*', '.'])) {
            Ok(Host::Domain(domain)) => is_within(name, &domain),
            _ => false,
        },
        _ => ip(pattern).map(|address| address.to_canonical()) == address_of(host),
    }
}

fn contains((network, length): (IpAddr, u32), address: IpAddr) -> bool {
    length
        <= match (network, address) {
            (IpAddr::V4(a), IpAddr::V4(b)) => (a.to_bits() ^ b.to_bits()).leading_zeros(),
            (IpAddr::V6(a), IpAddr::V6(b)) => (a.to_bits() ^ b.to_bits()).leading_zeros(),
            _ => return false,
        }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(url: &str, variables: &[(&str, &str)]) -> Result<Option<Proxy>, Error> {
        let url = Url::parse(url).unwrap();
        let (host, port) = (url.host().unwrap().to_owned(), url.port_or_known_default().unwrap());
        choose(url.scheme() == "https", &host, port, |name| {
            variables.iter().find(|(each, _)| *each == name).map(|(_, value)| (*value).to_owned())
        })
    }

    #[test]
    fn the_scheme_chooses_the_variable() {
        let port = |url, variables| chosen(url, variables).unwrap().map(|proxy| proxy.port);
        let all = [("ALL_PROXY", "socks://p"), ("HTTP_PROXY", "p:80"), ("https_proxy", "p:2")];
        assert_eq!(port("http://a.test", &all), Some(80));
        assert_eq!(port("https://a.test", &all), Some(2));
        assert_eq!(port("https://a.test", &all[..2]), Some(1080));
        assert_eq!(port("http://a.test", &all[2..]), None);
        assert_eq!(port("http://a.test", &[("http_proxy", ""), ("HTTP_PROXY", "p:3")]), Some(3));
        assert!(chosen("http://a.test", &[("ALL_PROXY", "ftp://p")]).is_err());
    }

    #[test]
    fn exceptions() {
        for (list, direct, proxied) in [
            ("", "localhost", "notlocalhost"),
            ("", "app.localhost.", "localhost.test"),
            ("", "127.9.9.9", "192.0.2.1"),
            ("", "[::ffff:127.0.0.1]", "[2001:db8::1]"),
            ("a.test, B.test", "b.test", "ab.test"),
            ("a.test b.test,", "x.y.b.test.", "c.test"),
            (".a.test", "a.test", "a.test.b.test"),
            ("*.a.test", "x.a.test", "xa.test"),
            ("bücher.test", "bücher.test", "bucher.test"),
            ("a.test:8080", "a.test:8080", "a.test"),
            ("192.0.2.0/25", "192.0.2.127", "192.0.2.128"),
            ("192.0.2.*", "192.0.2.7", "198.51.100.7"),
            ("192.0.2.1", "192.0.2.1", "192.0.2.10"),
            ("2001:db8::1", "[2001:db8:0::1]", "[2001:db8::2]"),
            ("[2001:db8::1]:81", "[2001:db8::1]:81", "[2001:db8::1]"),
            ("2001:db8::/48", "[2001:db8:0:5::1]", "[2001:db8:1::1]"),
            ("<local>", "printer", "a.test"),
            ("*:81", "a.test:81", "a.test"),
        ] {
            let variables = [("ALL_PROXY", "p"), ("NO_PROXY", list)];
            let goes_direct =
                |host| chosen(&format!("http://{host}"), &variables).unwrap().is_none();
            assert!(goes_direct(direct) && !goes_direct(proxied), "{list}: {direct}, {proxied}");
        }
    }
}
