//! Breaks an underline or an overline where it would cross a glyph.
//!
//! <https://drafts.csswg.org/css-text-decor-4/#text-decoration-skip-ink-property>

use rvst_core::Rect;
use rvst_layout::TextFragment;

/// The most that a line keeps away from a glyph.
const WIDEST_CLEARANCE: f32 = 13.0;

/// Han, kana and Hangul reach below the baseline throughout, so little of a line would be left.
fn is_east_asian(character: char) -> bool {
    matches!(character, '\u{2E80}'..='\u{D7FF}' | '\u{F900}'..='\u{FAFF}' | '\u{FF00}'..='\u{FFEF}' | '\u{1F000}'..)
}

/// The stretches of a fragment, from left to right, where a line is drawn. `band` is what the line
/// covers, counted down from the baseline.
pub(super) fn clear_stretches(
    text: &TextFragment,
    rect: Rect,
    band: (f32, f32),
    thickness: f32,
) -> Vec<(f32, f32)> {
    let (baseline, clearance) = (rect.y + text.ascent, thickness.min(WIDEST_CLEARANCE));
    let mut gaps = Vec::new();
    for run in text.glyph_runs(rect).filter(|_| !text.text().chars().any(is_east_asian)) {
        gaps.extend(run.glyphs.filter_map(|glyph| {
            // What reaches less than half a pixel into the line does not count.
            let lift = baseline - glyph.y;
            let (from, to) =
                run.face.intercept(glyph.id, band.0 + 0.5 + lift, band.1 - 0.5 + lift)?;
            Some((glyph.x + from - clearance, glyph.x + to + clearance))
        }));
    }
    gaps.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut stretches, mut start) = (Vec::new(), rect.x);
    for (from, to) in gaps.into_iter().chain([(rect.right(), 0.0)]) {
        let from = from.min(rect.right());
        stretches.extend((from > start).then_some((start, from)));
        start = start.max(to);
    }
    stretches
}
