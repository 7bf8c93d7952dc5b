//! Rewrites the positions in a stack trace to the source files that they were built from.

use std::collections::HashMap;

use rvst_core::Resources;
use sourcemap::{DecodedMap, decode_slice};
use url::Url;

use super::{AppResources, Bundle, ORIGIN, path_of};

/// Keeps each script's source map once it has been read.
#[derive(Default)]
pub(crate) struct StackMapper {
    maps: HashMap<String, Option<DecodedMap>>,
}

impl StackMapper {
    pub(crate) fn map(&mut self, stack: &str, app: &Bundle, resources: &AppResources) -> String {
        let mut pieces = stack.split(ORIGIN);
        let mut mapped = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let line = piece.lines().next().unwrap_or_default();
            let place = line.strip_suffix(')').unwrap_or(line);
            let found = self.locate(&format!("{ORIGIN}{place}"), app, resources);
            mapped += &found.unwrap_or_else(|| format!("{ORIGIN}{place}"));
            mapped += &piece[place.len()..];
        }
        mapped
    }

    fn locate(&mut self, place: &str, app: &Bundle, resources: &AppResources) -> Option<String> {
        let (url, line, column) = match split_number(place)? {
            (rest, column) if split_number(rest).is_some() => {
                split_number(rest).map(|(url, line)| (url, line, column))?
            }
            (url, line) => (url, line, 1),
        };
        let path = path_of(url)?;
        let map = self.maps.entry(url.to_owned()).or_insert_with(|| read_map(url, resources));
        let token = map.as_ref().and_then(|map| map.lookup_token(line - 1, column - 1));
        let token = token.filter(|token| token.get_dst_line() == line - 1);
        Some(match token.and_then(|token| Some((token.get_source()?, token.get_src()))) {
            Some((source, (line, column))) => {
                let file = app.files.describe(&format!("{path}/../{source}"));
                format!("{file}:{}:{}", line + 1, column + 1)
            }
            None => format!("{}:{line}:{column}", app.files.describe(&path)),
        })
    }
}

fn split_number(text: &str) -> Option<(&str, u32)> {
    let (rest, number) = text.rsplit_once(':')?;
    Some((rest, number.parse::<u32>().ok()?.max(1)))
}

fn read_map(url: &str, resources: &AppResources) -> Option<DecodedMap> {
    let script = resources.read_script(url).unwrap_or_default();
    let named =
        script.rsplit_once("//# sourceMappingURL=").and_then(|(_, rest)| rest.lines().next());
    let address = Url::parse(url).ok()?.join(named.unwrap_or(&format!("{url}.map")).trim()).ok()?;
    let local = resources.is_local(address.as_str()).then(|| resources.read(address.as_str()))?;
    decode_slice(&local.ok()?.bytes).ok()
}
