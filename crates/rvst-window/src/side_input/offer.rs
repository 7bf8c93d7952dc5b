//! Reads what a drag offers, by the media types that X11 and Wayland both use.

use rvst_traits::Transfer;
use url::Url;

/// Past this a drop's data is left out.
pub(super) const MAX_BYTES: usize = 256 << 20;

const ADDRESSES: &str = "text/uri-list";
const PNG: &str = "image/png";
/// The page's name for each kind of text, and the offers that serve for it, best first.
const TEXTS: [(&str, &[&str]); 2] = [
    ("text/plain", &["text/plain;charset=utf-8", "UTF8_STRING", "text/plain"]),
    ("text/html", &["text/html"]),
];

/// The offer to accept, if the page could use any.
pub(super) fn first_useful(types: &[String]) -> Option<&String> {
    let is_text = |name: &str| TEXTS.iter().any(|(_, offers)| offers.contains(&name));
    types.iter().find(|name| *name == ADDRESSES || *name == PNG || is_text(name))
}

/// Before the drop only addresses are read, since they decide whether these are files.
pub(super) fn gather(
    types: &[String],
    is_dropped: bool,
    mut read: impl FnMut(&str) -> Option<Vec<u8>>,
) -> Transfer {
    let has = |name: &&str| types.iter().any(|offered| offered == name);
    let decode =
        |bytes: Vec<u8>| encoding_rs::UTF_8.decode(&bytes).0.trim_end_matches('\0').to_owned();
    let list = Some(ADDRESSES).filter(has).and_then(&mut read).map(decode);
    let files = list.iter().flat_map(|list| list.lines()).filter_map(|line| {
        Url::parse(line).ok().filter(|url| url.scheme() == "file")?.to_file_path().ok()
    });
    let paths: Vec<_> = files.map(|path| path.to_string_lossy().into_owned()).collect();
    if !paths.is_empty() {
        return Transfer { paths, ..Transfer::default() };
    }
    let mut take = |name| if is_dropped { read(name) } else { Some(Vec::new()) };
    let picture = Some(PNG).filter(has).and_then(&mut take);
    let text = |(kind, offers): (&str, &[&'static str])| {
        Some((kind.to_owned(), decode(take(offers.iter().copied().find(has)?)?)))
    };
    let texts = TEXTS.into_iter().filter_map(text).chain(list.map(|it| (ADDRESSES.to_owned(), it)));
    Transfer { texts: texts.collect(), paths, picture }
}
