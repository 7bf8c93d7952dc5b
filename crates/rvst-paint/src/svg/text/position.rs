//! Puts shaped characters in their places: `textLength`, anchors and paths.

use std::f64::consts::FRAC_PI_2;

use peniko::kurbo::{Affine, Point};
use rvst_style::values::{Direction, TextAnchor};

use super::characters::{Character, Text};

/// What `textLength` does to a character.
#[derive(Clone, Copy)]
struct Fit {
    stretch: f64,
    gap: f64,
    /// Whether a span has settled it, so that those around that leave it alone.
    is_settled: bool,
}

impl Fit {
    fn advance(&self, character: &Character) -> f64 {
        character.letter.cell.width() * self.stretch
    }
}

impl Text {
    fn fits(&self) -> Vec<Fit> {
        let mut all =
            vec![Fit { stretch: 1.0, gap: 0.0, is_settled: false }; self.characters.len()];
        for span in self.spans.iter().rev() {
            let Some((wanted, stretches)) = span.length else { continue };
            let (characters, fits) =
                (&self.characters[span.range.clone()], &mut all[span.range.clone()]);
            let shifts: f64 = characters.iter().skip(1).map(|it| it.relative[0]).sum();
            let pairs = || characters.iter().zip(&*fits);
            let spare =
                wanted - shifts - pairs().map(|(it, fit)| fit.advance(it) + fit.gap).sum::<f64>();
            let free = || pairs().filter(|(it, fit)| !fit.is_settled && fit.advance(it) > 0.0);
            let width: f64 = free().map(|(it, fit)| fit.advance(it)).sum();
            let ends_free = fits.last().is_some_and(|fit| !fit.is_settled);
            let mut gaps = free().count().saturating_sub(ends_free.into());
            let gap = spare / gaps as f64;
            for (character, fit) in characters.iter().zip(fits).filter(|(_, fit)| !fit.is_settled) {
                if stretches && width > 0.0 {
                    fit.stretch = 1.0 + spare / width;
                } else if gaps > 0 && fit.advance(character) > 0.0 {
                    (fit.gap, gaps) = (gap, gaps - 1);
                }
                fit.is_settled = true;
            }
        }
        all
    }

    pub fn position(&mut self) {
        let (fits, mut pen, mut last_track) = (self.fits(), Point::ZERO, None);
        let turn = if self.is_vertical {
            Affine::new([0.0, 1.0, -1.0, 0.0, 0.0, 0.0])
        } else {
            Affine::IDENTITY
        };
        for chunk in self.chunks() {
            let (characters, fits) = (&mut self.characters[chunk.clone()], &fits[chunk]);
            let first = &characters[0];
            let track = first.track.and_then(|span| self.spans[span].track.as_ref());
            if std::mem::replace(&mut last_track, first.track) != first.track && track.is_some() {
                pen = Point::ZERO;
            }
            pen.x = first.absolute[0].unwrap_or(pen.x) + first.relative[0];
            pen.y = first.absolute[1].filter(|_| track.is_none()).unwrap_or(pen.y);
            let style = &self.spans[first.span].style;
            let share = match (style.svg.text_anchor, style.text.direction) {
                (TextAnchor::Middle, _) => 0.5,
                (TextAnchor::Start, Direction::Ltr) | (TextAnchor::End, Direction::Rtl) => 0.0,
                _ => 1.0,
            };

            let mut origins = vec![pen; characters.len()];
            for (origin, character) in origins.iter_mut().zip(&*characters) {
                pen.y += character.relative[1];
                origin.y = pen.y;
            }
            let (anchor, mut low, mut high) = (pen.x, f64::INFINITY, f64::NEG_INFINITY);
            let levels: Vec<u8> = characters.iter().map(|it| it.level).collect();
            for index in rvst_text::visual_order(&levels) {
                let (character, fit) = (&characters[index], &fits[index]);
                let shift = if index == 0 { 0.0 } else { character.relative[0] };
                let (before, after) =
                    if character.letter.is_rtl { (fit.gap, shift) } else { (shift, fit.gap) };
                let (left, right) = (pen.x + before, pen.x + before + fit.advance(character));
                (origins[index].x, low, high, pen.x) =
                    (left, low.min(left), high.max(right), right + after);
            }
            let shift = anchor - low - (high - low) * share;

            for ((character, fit), origin) in characters.iter_mut().zip(fits).zip(origins) {
                let (x, y, half) =
                    (origin.x + shift, origin.y + character.lowered, fit.advance(character) / 2.0);
                let line = match track {
                    Some(track) => {
                        track.frame_at(x + half).map(|it| it.pre_translate((-half, y).into()))
                    }
                    None => Some(turn.pre_translate((x, y).into())),
                };
                let mut own = Affine::scale_non_uniform(fit.stretch, 1.0);
                if self.is_vertical
                    && rvst_text::is_justifiable(character.value)
                    && character.value > '\u{FF}'
                {
                    own = own.pre_rotate_about(-FRAC_PI_2, character.letter.cell.center());
                }
                if character.rotate != 0.0 {
                    own = own.then_rotate(character.rotate.to_radians());
                }
                character.letter.place = line.map(|line| line * own);
            }
            // What follows a path goes on from its end.
            if let Some(track) = track {
                pen = turn.inverse() * track.end();
            }
        }
    }
}
