//! Rewrites the positions in a stack trace to the source files that they were built from.

use std::collections::HashMap;
use std::io::Read;

use flate2::Compression;
use flate2::bufread::{DeflateDecoder, DeflateEncoder};
use rvst_core::Resources;
use sourcemap::{DecodedMap, decode_slice};
use url::Url;

use super::{AppResources, Bundle, Files, ORIGIN, path_of};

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
        let map = self.maps.entry(url.to_owned()).or_insert_with(|| match &app.files {
            Files::Packaged(archive) => {
                sourcemap::decode(DeflateDecoder::new(archive.get(&format!("maps/{path}"))?)).ok()
            }
            Files::Folder { .. } => read_map(url, resources),
        });
        let token = map.as_ref().and_then(|map| map.lookup_token(line - 1, column - 1));
        let token = token.filter(|token| token.get_dst_line() == line - 1);
        Some(match token.and_then(|token| Some((token.get_source()?, token.get_src()))) {
            Some((source, (line, column))) => {
                let file = match app.files {
                    Files::Packaged(_) => source.to_owned(),
                    Files::Folder { .. } => app.files.describe(&format!("{path}/../{source}")),
                };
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

/// What a package keeps of the map beside a script: places, with no source text, no names, and no
/// folder from outside the project.
pub fn packed_map(app: &Bundle, path: &str) -> Option<Vec<u8>> {
    let bytes = app.files.read(&format!("{path}.map")).ok()?;
    let DecodedMap::Regular(mut map) = decode_slice(&bytes).ok()? else { return None };
    map.remove_names();
    map.set_source_root(None::<&str>);
    for index in 0..map.get_source_count() {
        let source = short_name(map.get_source(index)?, path.split('/').count()).to_owned();
        map.set_source(index, &source);
        map.set_source_contents(index, None);
    }
    let (mut json, mut packed) = (Vec::new(), Vec::new());
    map.to_writer(&mut json).ok()?;
    DeflateEncoder::new(json.as_slice(), Compression::default()).read_to_end(&mut packed).ok()?;
    Some(packed)
}

/// `depth` is how far the project's folder is above the script.
fn short_name(source: &str, depth: usize) -> &str {
    let inside = (0..depth).fold(source, |rest, _| rest.strip_prefix("../").unwrap_or(rest));
    let is_outside = inside.starts_with(['.', '/']) || inside.contains([':', '\\']);
    let start = source.rfind("node_modules/").or(source.rfind("/src/").map(|at| at + 1));
    match start {
        _ if !is_outside => inside,
        Some(start) => &source[start..],
        None => source.rsplit(['/', '\\']).next().unwrap_or(source),
    }
}
