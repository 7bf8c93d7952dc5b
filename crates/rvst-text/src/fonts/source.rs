//! A font file that is known to parse, and the tables that all its sizes share.

use std::cell::OnceCell;
use std::error::Error;
use std::io::Read;
use std::sync::Arc;

use fontique::{Blob, CharmapIndex, FontInfo, SourceId, SourceInfo, SourceKind};
use harfrust::ShaperData;
use peniko::FontData;
use skrifa::FontRef;
use skrifa::raw::TableProvider;

/// The most bytes that a compressed font may claim to unpack to.
const MAX_UNPACKED_BYTES: u32 = 256 << 20;

/// Uses the network's Brotli decoder, since wuff's own would put a second one into every app.
fn inflate(packed: &[u8], size: usize) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut tables = Vec::new();
    let decoder = brotli_decompressor::Decompressor::new(packed, 4096);
    // One byte too many is enough for wuff to refuse the font.
    decoder.take(size as u64 + 1).read_to_end(&mut tables)?;
    Ok(tables)
}

/// Why a file cannot be used as a font.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum FontError {
    #[error("the font is too large")]
    TooLarge,
    #[error("the WOFF data is damaged")]
    DamagedWoff,
    #[error("not a TrueType, OpenType, WOFF or WOFF2 font")]
    UnknownFormat,
}

/// A checked TrueType or OpenType file. Making one may be slow, and can be done on any thread.
#[derive(Clone)]
pub struct FontFile {
    pub(crate) blob: Blob<u8>,
    pub(crate) index: u32,
}

impl FontFile {
    /// Takes TrueType, OpenType, WOFF or WOFF2. Only the last two are copied.
    pub fn decode(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<Self, FontError> {
        let data = bytes.as_ref();
        let word = |at: usize| data.get(at..)?.first_chunk::<4>().copied();
        let unpacked = match word(0).as_ref() {
            Some(b"wOFF" | b"wOF2")
                if word(16).map(u32::from_be_bytes) > Some(MAX_UNPACKED_BYTES) =>
            {
                return Err(FontError::TooLarge);
            }
            Some(b"wOFF") => Some(wuff::decompress_woff1(data)),
            Some(b"wOF2") => Some(wuff::decompress_woff2_with_custom_brotli(data, &mut inflate)),
            _ => None,
        };
        let blob = match unpacked {
            Some(unpacked) => Blob::from(unpacked.map_err(|_| FontError::DamagedWoff)?),
            None => Blob::new(Arc::new(bytes)),
        };
        let has_tables =
            |font: FontRef<'_>| font.head().is_ok() && font.cmap().is_ok() && font.hmtx().is_ok();
        if !FontRef::from_index(blob.as_ref(), 0).is_ok_and(has_tables) {
            return Err(FontError::UnknownFormat);
        }
        Ok(Self { blob, index: 0 })
    }
}

pub(crate) struct Source {
    pub data: FontData,
    pub has_color: bool,
    /// Copies with other palettes.
    pub recoloured: std::cell::RefCell<Vec<FontData>>,
    charmap: CharmapIndex,
    shaper_data: OnceCell<ShaperData>,
    /// One bit for each ASCII character that it has.
    ascii: OnceCell<u128>,
}

impl Source {
    pub fn new(file: FontFile) -> Option<Self> {
        let info = SourceInfo::new(SourceId::new(), SourceKind::Memory(file.blob.clone()));
        let charmap = FontInfo::from_source(info, file.index)?.charmap_index();
        let font = FontRef::from_index(file.blob.as_ref(), file.index).ok()?;
        let has_color = font.colr().is_ok() || font.cbdt().is_ok() || font.sbix().is_ok();
        let data = FontData::new(file.blob, file.index);
        Some(Self {
            data,
            has_color,
            recoloured: Vec::new().into(),
            charmap,
            shaper_data: OnceCell::new(),
            ascii: OnceCell::new(),
        })
    }

    pub fn font_ref(&self) -> Option<FontRef<'_>> {
        FontRef::from_index(self.data.data.as_ref(), self.data.index).ok()
    }

    pub fn shaper_data(&self, font: &FontRef<'_>) -> &ShaperData {
        self.shaper_data.get_or_init(|| ShaperData::new(font))
    }

    /// Whether it has a glyph for every one of the characters.
    pub fn covers(&self, mut characters: impl Iterator<Item = char>) -> bool {
        let Some(charmap) = self.charmap.charmap(self.data.data.as_ref()) else { return false };
        characters.all(|character| charmap.map(character).is_some_and(|glyph| glyph != 0))
    }

    /// The same for a text that is all ASCII.
    pub fn covers_ascii(&self, text: &str) -> bool {
        let has = |byte: &u8| self.covers([char::from(*byte)].into_iter());
        let known =
            self.ascii.get_or_init(|| (0..128).filter(has).fold(0, |all, byte| all | 1 << byte));
        text.bytes().all(|byte| known >> (byte & 127) & 1 == 1)
    }

    pub fn has_feature(&self, tag: &str) -> bool {
        let list = self.font_ref().and_then(|font| font.gsub().ok()?.feature_list().ok());
        list.is_some_and(|list| list.feature_records().iter().any(|each| each.feature_tag() == tag))
    }
}
