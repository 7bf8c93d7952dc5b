//! The coverage of each glyph at each sixteenth of a pixel, kept so that it is rasterized once.

use peniko::kurbo::{Affine, BezPath, Rect, Vec2};
use peniko::{Fill, FontData};
use rustc_hash::FxHashMap;
use rvst_display_list::{GlyphRun, PixelRect};
use skrifa::instance::{NormalizedCoord, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::raw::TableProvider;
use skrifa::{FontRef, MetadataProvider, Tag};
use vello_cpu::Level;
use vello_cpu_common::strip_generator::{StripGenerator, StripStorage};

/// Into how many steps a pixel's width is divided.
pub(crate) const PHASES: usize = 16;
/// Larger text is rare, and its masks are large.
const MAX_SIZE: f32 = 64.0;
const MAX_SIDE: u32 = 256;
const MAX_BYTES: usize = 2 << 20;
/// A font with one of these may draw a glyph as more than its outline.
const PICTURE_TABLES: [&[u8; 4]; 4] = [b"COLR", b"CBDT", b"EBDT", b"sbix"];

/// Names a glyph of one font at one size, until the next trim.
#[derive(Clone, Copy)]
pub(crate) struct MaskId(usize);

/// A font's file and index, its size and its place in the design space.
type FaceKey = (u64, u32, u32, Vec<i16>);

struct Outline {
    /// In pixels from the pen.
    path: BezPath,
    /// All that it covers, at any phase.
    bounds: PixelRect,
    /// Where each phase's coverage begins in the store. The last is a whole pixel on.
    phases: [Option<u32>; PHASES + 1],
}

#[derive(Default)]
pub(crate) struct Masks {
    /// None for a font that has no masks, and likewise for a glyph.
    faces: FxHashMap<FaceKey, Option<FxHashMap<u32, Option<MaskId>>>>,
    outlines: Vec<Outline>,
    coverage: Vec<u8>,
    rasterizer: Option<(StripGenerator, StripStorage)>,
    pub made: u64,
}

impl Masks {
    /// Starts afresh if too much is kept.
    pub fn trim(&mut self) {
        const ENTRY_BYTES: usize = 1024;
        if self.coverage.len() + (self.outlines.len() + self.faces.len()) * ENTRY_BYTES > MAX_BYTES
        {
            *self = Self { made: self.made, ..Self::default() };
        }
    }

    /// The masks of a run's glyphs, if it is no more than filled outlines of a modest size.
    pub fn of_run(&mut self, run: &GlyphRun) -> Option<Vec<MaskId>> {
        let fits = |bounds: PixelRect| bounds.width().max(bounds.height()) <= MAX_SIDE;
        let ids = (run.size <= MAX_SIZE).then(|| self.outlines_of(run))??;
        ids.iter().all(|&id| fits(self.bounds(id))).then_some(ids)
    }

    /// What a run of filled outlines of any size covers.
    pub fn ink_of(&mut self, run: &GlyphRun) -> Option<Rect> {
        let placed = self.outlines_of(run)?.into_iter().map(|id| self.bounds(id)).zip(&run.glyphs);
        let boxes = placed
            .filter(|each| !each.0.is_empty())
            .map(|(bounds, glyph)| bounds.to_rect() + Vec2::new(glyph.x.into(), glyph.y.into()));
        Some(boxes.reduce(|all, each| all.union(each)).unwrap_or_default())
    }

    fn outlines_of(&mut self, run: &GlyphRun) -> Option<Vec<MaskId>> {
        if run.embolden || run.skew != 0.0 || run.stroke.is_some() {
            return None;
        }
        let key = (run.font.data.id(), run.font.index, run.size.to_bits(), run.coords.clone());
        let is_plain = |font: FontRef<'_>| {
            PICTURE_TABLES.iter().all(|tag| font.table_data(Tag::new(tag)).is_none())
        };
        let known = self.faces.entry(key);
        let known = known.or_insert_with(|| is_plain(open(&run.font)?).then(FxHashMap::default));
        let (known, outlines) = (known.as_mut()?, &mut self.outlines);
        let mut add = |glyph| {
            outlines.push(outline(run, glyph)?);
            Some(MaskId(outlines.len() - 1))
        };
        run.glyphs
            .iter()
            .map(|each| *known.entry(each.id).or_insert_with(|| add(each.id)))
            .collect()
    }

    /// What a glyph may cover, from the whole pixel at or before its pen.
    pub fn bounds(&self, id: MaskId) -> PixelRect {
        self.outlines[id.0].bounds
    }

    /// The coverage of those pixels, row by row, at two phases. Other masks may follow each.
    pub fn pair(&mut self, id: MaskId, phases: [usize; 2]) -> [&[u8]; 2] {
        phases.map(|phase| self.start_of(id, phase)).map(|start| &self.coverage[start..])
    }

    fn start_of(&mut self, id: MaskId, phase: usize) -> usize {
        self.outlines[id.0].phases[phase].unwrap_or_else(|| self.rasterize(id, phase)) as usize
    }

    fn rasterize(&mut self, id: MaskId, phase: usize) -> u32 {
        let Outline { path, bounds, phases } = &mut self.outlines[id.0];
        let (width, height) = (bounds.width() as usize, bounds.height() as usize);
        let (generator, storage) = self.rasterizer.get_or_insert_with(|| {
            let level = Level::try_detect().unwrap_or(Level::baseline());
            (StripGenerator::new(1, 1, level), StripStorage::default())
        });
        generator.reset(width as u16, height as u16);
        storage.clear();
        let x = phase as f64 / PHASES as f64 - f64::from(bounds.left);
        let place = Affine::translate((x, -f64::from(bounds.top)));
        generator.generate_filled_path(&*path, Fill::NonZero, place, None, storage, None);
        let start = self.coverage.len();
        self.coverage.resize(start + width * height, 0);
        unpack(storage, width, &mut self.coverage[start..]);
        self.made += 1;
        *phases[phase].insert(start as u32)
    }
}

/// A strip is four rows, stored column by column. A solid span may follow it.
fn unpack(storage: &StripStorage, width: usize, mask: &mut [u8]) {
    for [strip, next] in storage.strips.windows(2).flat_map(<&[_; 2]>::try_from) {
        let alphas = &storage.alphas[strip.alpha_idx() as usize..next.alpha_idx() as usize];
        let (columns, left) = (alphas.as_chunks::<4>().0, usize::from(strip.x));
        let is_filled = next.fill_gap() && next.y == strip.y;
        let right = if is_filled { usize::from(next.x) } else { left + columns.len() };
        for (y, row) in mask.chunks_exact_mut(width).skip(strip.y.into()).take(4).enumerate() {
            for (x, level) in row.iter_mut().take(right).skip(left).enumerate() {
                *level = columns.get(x).map_or(u8::MAX, |column| column[y]);
            }
        }
    }
}

fn open(font: &FontData) -> Option<FontRef<'_>> {
    FontRef::from_index(font.data.data(), font.index).ok()
}

/// Read in the font's own units and then scaled, as Vello does.
fn outline(run: &GlyphRun, glyph: u32) -> Option<Outline> {
    let font = open(&run.font)?;
    let units = f32::from(font.head().ok()?.units_per_em());
    let coords: Vec<_> = run.coords.iter().map(|&bits| NormalizedCoord::from_bits(bits)).collect();
    let mut pen = Pen(BezPath::new());
    let settings = DrawSettings::unhinted(Size::new(units), coords.as_slice());
    font.outline_glyphs().get(glyph.into())?.draw(settings, &mut pen).ok()?;
    let scale = f64::from(run.size / units);
    let path = Affine::scale_non_uniform(scale, -scale) * pen.0;
    let ink = PixelRect::around(path.control_box());
    let bounds = PixelRect { right: ink.right + i32::from(!ink.is_empty()), ..ink };
    path.is_finite().then_some(Outline { path, bounds, phases: [None; _] })
}

struct Pen(BezPath);

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to((x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to((x, y));
    }

    fn quad_to(&mut self, x0: f32, y0: f32, x: f32, y: f32) {
        self.0.quad_to((x0, y0), (x, y));
    }

    fn curve_to(&mut self, x0: f32, y0: f32, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.curve_to((x0, y0), (x1, y1), (x, y));
    }

    fn close(&mut self) {
        self.0.close_path();
    }
}
