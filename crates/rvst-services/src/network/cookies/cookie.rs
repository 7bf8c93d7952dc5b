//! Reads a `Set-Cookie` header, and decides where its cookie goes.
//! <https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-storage-model>

use url::{Host, Url};

use super::date;

const MAX_BYTES: usize = 4096;
const MAX_ATTRIBUTE_BYTES: usize = 1024;
const MAX_AGE_SECONDS: i64 = 400 * 24 * 3600;

pub(super) struct Cookie {
    pub domain: String,
    pub is_host_only: bool,
    pub path: String,
    pub name: String,
    pub value: String,
    pub is_secure: bool,
    /// In seconds since 1970. Without it, the cookie ends with the app.
    pub expires: Option<i64>,
}

fn trim(text: &str) -> &str {
    text.trim_matches([' ', '\t'])
}

/// Whether nobody on the way can read or change what is sent to this address.
pub(super) fn is_secure(url: &Url) -> bool {
    matches!(url.scheme(), "https" | "wss")
        || url.host().is_some_and(|host| match host {
            Host::Domain(name) => name == "localhost",
            Host::Ipv4(address) => address.is_loopback(),
            Host::Ipv6(address) => address.is_loopback(),
        })
}

/// The name under which all of a site's cookies are filed, such as `example.co.uk`.
pub(super) fn site_of(url: &Url) -> &str {
    use public_suffix::EffectiveTLDProvider;
    let registered = |name| public_suffix::DEFAULT_PROVIDER.effective_tld_plus_one(name).ok();
    url.domain().and_then(registered).or(url.host_str()).unwrap_or_default()
}

pub(super) fn is_in_domain(host: &str, domain: &str) -> bool {
    host.strip_suffix(domain).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
}

pub(super) fn is_in_path(path: &str, folder: &str) -> bool {
    let rest = path.strip_prefix(folder);
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/') || folder.ends_with('/'))
}

fn seconds(text: &str) -> Option<i64> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| if digits == text { text.parse().unwrap_or(i64::MAX) } else { 0 })
}

impl Cookie {
    /// None if the header is not valid, or this address may not set such a cookie.
    pub fn parse(header: &str, url: &Url, now: i64) -> Option<Self> {
        let mut parts = header.split(';');
        let pair = parts.next()?;
        let (name, value) = pair.split_once('=').unwrap_or(("", pair));
        let (name, value) = (trim(name), trim(value));
        // A header has one character for each byte.
        let size = name.chars().chain(value.chars()).count();
        let has_controls = header.contains(|it: char| it.is_ascii_control() && it != '\t');
        if has_controls || !(1..=MAX_BYTES).contains(&size) {
            return None;
        }

        let (mut domain, mut path, mut expires, mut max_age) = (None, None, None, None);
        let mut secure = false;
        for part in parts {
            let (key, text) = part.split_once('=').unwrap_or((part, ""));
            let text = trim(text);
            match trim(key).to_ascii_lowercase().as_str() {
                _ if text.len() > MAX_ATTRIBUTE_BYTES => {}
                "domain" => {
                    domain = Some(text.strip_prefix('.').unwrap_or(text).to_ascii_lowercase())
                }
                "path" => path = text.starts_with('/').then_some(text),
                "expires" => expires = date::parse(text).or(expires),
                "max-age" => max_age = seconds(text).or(max_age),
                "secure" => secure = true,
                _ => {}
            }
        }

        let (host, domain) = (url.host_str()?, domain.filter(|it| !it.is_empty()));
        let is_ours =
            |domain: &str| is_in_domain(host, domain) && is_in_domain(domain, site_of(url));
        let shown = if name.is_empty() { value } else { name }.to_ascii_lowercase();
        let is_host_bound = secure && domain.is_none() && path == Some("/");
        let is_allowed = domain.as_deref().is_none_or(is_ours)
            && (!secure || is_secure(url))
            && (!shown.starts_with("__secure-") || (secure && !name.is_empty()))
            && (!shown.starts_with("__host-") || (is_host_bound && !name.is_empty()));
        let folder = url.path().rsplit_once('/').map(|it| it.0).filter(|it| !it.is_empty());
        let expires = max_age.map(|age| now.saturating_add(age)).or(expires);
        is_allowed.then(|| Self {
            is_host_only: domain.is_none(),
            domain: domain.unwrap_or_else(|| host.to_owned()),
            path: path.or(folder).unwrap_or("/").to_owned(),
            name: name.to_owned(),
            value: value.to_owned(),
            is_secure: secure,
            expires: expires.map(|time| time.min(now + MAX_AGE_SECONDS)),
        })
    }

    pub fn goes_to(&self, url: &Url) -> bool {
        let host = url.host_str().unwrap_or_default();
        (host == self.domain || (!self.is_host_only && is_in_domain(host, &self.domain)))
            && is_in_path(url.path(), &self.path)
            && (!self.is_secure || is_secure(url))
    }

    pub fn replaces(&self, other: &Self) -> bool {
        (&self.name, &self.domain, self.is_host_only, &self.path)
            == (&other.name, &other.domain, other.is_host_only, &other.path)
    }

    /// Whether a server could take this cookie for the other.
    pub fn shadows(&self, other: &Self) -> bool {
        self.name == other.name
            && (is_in_domain(&self.domain, &other.domain)
                || is_in_domain(&other.domain, &self.domain))
            && is_in_path(&self.path, &other.path)
    }
}
