//! The parts of a Content Security Policy that say where a page may connect.
//!
//! <https://w3c.github.io/webappsec-csp/#match-url-to-source-list>

use percent_encoding::percent_decode_str;
use url::Url;

/// Directives, each with its sources.
pub(super) struct Policy(Vec<(String, Vec<String>)>);

impl Policy {
    /// Reads the policies of a header.
    pub(super) fn parse(header: &str) -> impl Iterator<Item = Self> {
        let directive = |text: &str| {
            let mut words = text.split_ascii_whitespace();
            Some((words.next()?.to_ascii_lowercase(), words.map(str::to_owned).collect()))
        };
        header.split(',').map(move |policy| Self(policy.split(';').filter_map(directive).collect()))
    }

    /// Whether a directive, or else `default-src`, lets a page request an address.
    pub(super) fn allows(&self, directive: &str, url: &Url, page: &Url) -> bool {
        let find = |wanted: &str| self.0.iter().find(|(name, _)| name == wanted);
        let found = find(directive).or_else(|| find("default-src"));
        found.is_none_or(|(_, sources)| sources.iter().any(|source| matches(source, url, page)))
    }
}

fn matches(source: &str, url: &Url, page: &Url) -> bool {
    let is_network = matches!(url.scheme(), "http" | "https" | "ws" | "wss");
    if source == "*" {
        return is_network || url.scheme() == page.scheme();
    }
    if source.eq_ignore_ascii_case("'self'") {
        let is_kin = url.scheme() == page.scheme() || (is_network && page.scheme() == "http");
        return is_kin
            && url.host().is_some()
            && (url.host(), url.port()) == (page.host(), page.port());
    }
    if let Some(scheme) = source.strip_suffix(':') {
        return scheme_matches(scheme, url);
    }
    let (scheme, rest) = source.split_once("://").unwrap_or((page.scheme(), source));
    let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
    let (host, port) = authority.split_once(':').unzip();
    scheme_matches(scheme, url)
        && host_matches(host.unwrap_or(authority), url)
        && port_matches(port, url)
        && path_matches(path, url)
}

fn scheme_matches(scheme: &str, url: &Url) -> bool {
    let pair = (&*scheme.to_ascii_lowercase(), url.scheme());
    pair.0 == pair.1 || matches!(pair, ("http" | "wss", "https") | ("ws", "wss" | "http" | "https"))
}

fn host_matches(pattern: &str, url: &Url) -> bool {
    let Some(host) = url.host_str().map(str::to_ascii_lowercase) else { return false };
    let pattern = pattern.to_ascii_lowercase();
    match pattern.strip_prefix('*') {
        Some(ending) => ending.is_empty() || (ending.starts_with('.') && host.ends_with(ending)),
        None => host == pattern,
    }
}

fn port_matches(port: Option<&str>, url: &Url) -> bool {
    match port {
        None => url.port().is_none(),
        Some("*") => true,
        Some(port) => port.parse().is_ok_and(|port| url.port_or_known_default() == Some(port)),
    }
}

fn path_matches(path: &str, url: &Url) -> bool {
    let pieces = |path: &str| -> Vec<Vec<u8>> {
        path.split('/').map(|piece| percent_decode_str(piece).collect()).collect()
    };
    match path.strip_suffix('/') {
        _ if path.is_empty() || path == "/" => true,
        Some(folder) => pieces(url.path())
            .split_last()
            .is_some_and(|(_, within)| within.starts_with(&pieces(folder))),
        None => pieces(url.path()) == pieces(path),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sources_match_as_the_standard_says() {
        let page = "http://app.localhost/".parse().unwrap();
        for (header, url, expected) in [
            ("img-src 'none'", "https://a.example/", true),
            ("default-src 'self'", "https://a.example/", false),
            ("default-src 'self'", "ws://app.localhost/hot", true),
            ("default-src 'self'", "http://app.localhost:81/", false),
            ("default-src 'none'; CONNECT-SRC ipc:", "ipc://localhost/greet", true),
            ("connect-src; connect-src *", "https://a.example/", false),
            ("connect-src *, connect-src 'none'", "https://a.example/", false),
            ("connect-src *", "wss://a.example/", true),
            ("connect-src *", "asset://localhost/a", false),
            ("connect-src 'self'", "data:,a", false),
            ("connect-src http:", "https://a.example/", true),
            ("connect-src https:", "http://a.example/", false),
            ("connect-src https:", "wss://a.example/", false),
            ("connect-src A.example", "https://a.example/b", true),
            ("connect-src a.example", "https://a.example:8/", false),
            ("connect-src a.example", "https://a.example.org/", false),
            ("connect-src https://*.a.example", "https://b.c.a.example/", true),
            ("connect-src https://*.a.example", "https://a.example/", false),
            ("connect-src https://*.a.example", "https://ba.example/", false),
            ("connect-src http://127.0.0.1:*", "http://127.0.0.1:8/", true),
            ("connect-src https://a.example:443", "https://a.example/", true),
            ("connect-src https://a.example/v1/", "https://a.example/v1/b?c", true),
            ("connect-src https://a.example/v1/", "https://a.example/v1", false),
            ("connect-src https://a.example/v1", "https://a.example/v1/b", false),
            ("connect-src https://a.example/%41", "https://a.example/A", true),
        ] {
            let allows =
                |policy: Policy| policy.allows("connect-src", &url.parse().unwrap(), &page);
            assert_eq!(Policy::parse(header).all(allows), expected, "{header} for {url}");
        }
    }
}
