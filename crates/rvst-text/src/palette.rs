//! Recolours a colour font. Renderers draw with a font's first palette, so a copy has the wanted one there.
//!
//! <https://drafts.csswg.org/css-fonts-4/#font-palette-prop>

use std::rc::Rc;
use std::sync::Arc;

use peniko::{Blob, FontData};
use skrifa::raw::TableProvider;
use skrifa::raw::tables::cpal::PaletteType;
use skrifa::{FontRef, Tag};

use crate::fonts::Source;

/// How many recoloured copies of one file are kept.
const MAX_COPIES: usize = 8;

/// One of a font's own palettes. If it has no such, that is its first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BasePalette {
    /// By its place.
    Index(u32),
    /// The first for a light background.
    Light,
    /// The first for a dark background.
    Dark,
}

/// What a style asks of a colour font.
#[derive(Clone, Debug, PartialEq)]
pub struct Palette {
    /// The families that it is for; empty for all.
    pub families: Vec<Rc<str>>,
    /// What it starts from.
    pub base: BasePalette,
    /// Places in the palette, with their red, green, blue and alpha.
    pub overrides: Vec<(u32, [u8; 4])>,
}

impl Palette {
    /// Where the file's first palette lies, and the bytes that should stand there.
    fn patch(&self, font: &FontRef<'_>) -> Option<(usize, Vec<u8>)> {
        let table = font.cpal().ok()?;
        let usable = |wanted| {
            let types = table.palette_types_array()?.ok()?;
            types.iter().position(|each| each.get().contains(wanted))
        };
        let base = match self.base {
            BasePalette::Index(index) => Some(index as usize),
            BasePalette::Light => usable(PaletteType::USABLE_WITH_LIGHT_BACKGROUND),
            BasePalette::Dark => usable(PaletteType::USABLE_WITH_DARK_BACKGROUND),
        };
        let starts = table.color_record_indices();
        let first = starts.first()?.get();
        let start = base.and_then(|base| starts.get(base)).map_or(first, |it| it.get());
        let records = table.color_records_array()?.ok()?.get(usize::from(start)..)?;
        let mut colors: Vec<_> = (records.get(..table.num_palette_entries().into())?.iter())
            .map(|it| [it.blue, it.green, it.red, it.alpha])
            .collect();
        for &(at, [red, green, blue, alpha]) in &self.overrides {
            if let Some(color) = colors.get_mut(at as usize) {
                *color = [blue, green, red, alpha];
            }
        }
        let mut tables = font.table_directory.table_records().iter();
        let offset = tables.find(|it| it.tag() == Tag::new(b"CPAL"))?.offset() as usize;
        let within = table.color_records_array_offset().offset().to_u32() as usize;
        Some((offset + within + 4 * usize::from(first), colors.concat()))
    }

    /// The file in these colours, unless it has them already or they are not for its family.
    pub(crate) fn apply(&self, source: &Source, family: &str) -> Option<FontData> {
        let mut names = self.families.iter();
        (self.families.is_empty() || names.any(|it| it.eq_ignore_ascii_case(family)))
            .then_some(())?;
        let (start, colors) = self.patch(&source.font_ref()?)?;
        let (place, original) = (start..start + colors.len(), source.data.data.as_ref());
        original.get(place.clone()).filter(|own| **own != *colors)?;
        let mut copies = source.recoloured.borrow_mut();
        if let Some(known) = copies.iter().find(|it| it.data.as_ref()[place.clone()] == *colors) {
            return Some(known.clone());
        }
        let mut bytes = original.to_vec();
        bytes[place].copy_from_slice(&colors);
        if copies.len() >= MAX_COPIES {
            copies.remove(0);
        }
        copies.push(FontData::new(Blob::new(Arc::new(bytes)), source.data.index));
        copies.last().cloned()
    }
}
