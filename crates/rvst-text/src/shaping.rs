//! Splits a string by script and face, and runs the shaper on each piece.

use std::ops::Range;
use std::rc::Rc;

use fontique::Script;
use harfrust::Direction;
use icu_properties::CodePointSetData;
use icu_properties::props::Emoji;
use smallvec::SmallVec;

use crate::segmenter::Cluster;
use crate::shaped::is_word_gap;
use crate::{Face, FaceDescriptors, Font, FontSpec, Glyph, Shaped, TextSystem};

const LATIN: Script = Script::from_bytes(*b"Latn");
const TEXT_SELECTOR: char = '\u{FE0E}';
const EMOJI_SELECTOR: char = '\u{FE0F}';

struct Piece {
    range: Range<usize>,
    face: Rc<Face>,
    script: Script,
    /// Whether it imitates small capitals.
    upper_case: bool,
    upright: bool,
}

#[derive(Default)]
struct Output {
    glyphs: Vec<Glyph>,
    offsets: Vec<(f32, f32)>,
    /// Doubles, because a long paragraph would drift in singles.
    pen: f64,
}

/// Whether the character takes no room and needs no glyph. Stray control characters are shown.
///
/// <https://drafts.csswg.org/css-text-3/#white-space-processing>
fn is_invisible(character: char) -> bool {
    matches!(u32::from(character),
        0 | 0x9 | 0xA | 0xC | 0xD | 0xAD | 0x34F | 0x61C | 0x200B..=0x200F | 0x2028..=0x202E
        | 0x2060..=0x206F | 0xFE00..=0xFE0F | 0xFEFF | 0xFFFC | 0xE0000..=0xE0FFF)
}

impl TextSystem {
    pub(crate) fn shape_afresh(&mut self, font: &Font, text: &str, rtl: bool) -> Shaped {
        let mut output = Output { glyphs: Vec::with_capacity(text.len()), ..Output::default() };
        let mut faces: SmallVec<[(u32, Rc<Face>); 1]> = SmallVec::new();
        let mut was_upright = false;
        for piece in self.pieces(font, text) {
            let turns = std::mem::replace(&mut was_upright, piece.upright) != piece.upright;
            self.shape_piece(&font.spec, text, &piece, rtl, &mut output);
            match faces.last_mut() {
                Some((end, face)) if Rc::ptr_eq(face, &piece.face) && !turns => {
                    *end = piece.range.end as u32
                }
                _ => faces.push((piece.range.end as u32, piece.face)),
            }
        }
        let (glyphs, offsets) = (output.glyphs.into(), output.offsets.into());
        Shaped {
            text: text.into(),
            rtl,
            glyphs,
            offsets,
            faces,
            orientation: font.spec.orientation,
        }
    }

    fn pieces(&mut self, font: &Font, text: &str) -> SmallVec<[Piece; 1]> {
        let mut pieces = SmallVec::<[Piece; 1]>::new();
        if text.is_ascii()
            && font.spec.orientation != crate::Orientation::Upright
            && let Some(choice) = self.first_choice(font, ' ', |_, _| true)
            && choice.small_caps.is_none()
            && font.is_single_face_for_ascii()
            && choice.face.source.covers_ascii(text)
        {
            let face = choice.face.clone();
            pieces.push(Piece {
                range: 0..text.len(),
                face,
                script: LATIN,
                upper_case: false,
                upright: false,
            });
            return pieces;
        }
        let clusters = self.segmenter.clusters(text);
        let own_script = |cluster: &Cluster| Some(cluster.script).filter(|&s| s != Script::COMMON);
        let mut script = clusters.iter().find_map(own_script).unwrap_or(LATIN);
        for cluster in clusters {
            script = own_script(&cluster).unwrap_or(script);
            let letters = &text[cluster.range.clone()];
            let upright = font.spec.orientation.is_upright(letters);
            let (face, upper_case) = match pieces.last() {
                Some(last) if letters.chars().all(is_invisible) => (last.face.clone(), false),
                _ => match self.face_for(font, letters, &cluster) {
                    Some(found) => found,
                    None => continue,
                },
            };
            match pieces.last_mut() {
                Some(last)
                    if Rc::ptr_eq(&last.face, &face)
                        && (last.script, last.upper_case, last.upright)
                            == (script, upper_case, upright) =>
                {
                    last.range.end = cluster.range.end;
                }
                _ => pieces.push(Piece { range: cluster.range, face, script, upper_case, upright }),
            }
        }
        pieces
    }

    /// The face for one grapheme, and whether it imitates a small capital.
    fn face_for(&mut self, font: &Font, text: &str, cluster: &Cluster) -> Option<(Rc<Face>, bool)> {
        // The shaper makes the typographic spaces and the non-breaking hyphen from the plain ones.
        let needed = text.chars().filter(|&each| !is_invisible(each)).map(|each| match each {
            '\u{A0}' | '\u{2000}'..='\u{200A}' | '\u{202F}' | '\u{205F}' => ' ',
            other => other,
        });
        let base = needed.clone().next().unwrap_or(' ');
        let is_sequence = cluster.emoji && text.chars().nth(1).is_some();
        let has_two_forms = || CodePointSetData::new::<Emoji>().contains(base) && !base.is_ascii();
        let preferred = match font.spec.prefers_emoji.filter(|_| !is_sequence && has_two_forms()) {
            _ if text.contains(EMOJI_SELECTOR) => Some(true),
            _ if text.contains(TEXT_SELECTOR) => Some(false),
            preferred => preferred,
        };
        let needs_color = preferred == Some(true) || is_sequence;
        let has_all = |face: &Face, declared: Option<&FaceDescriptors>| {
            declared.is_none_or(|declared| needed.clone().all(|each| declared.allows(each)))
                && (face.source.has_color || !needs_color)
                && !(face.source.has_color && preferred == Some(false))
                && face.source.covers(needed.clone())
        };
        let has_base =
            |face: &Face, _: Option<&FaceDescriptors>| face.source.covers([base].into_iter());
        let emoji = (cluster.emoji && preferred != Some(false)) || needs_color;
        let choice = (self.first_choice(font, base, has_all))
            .or_else(|| self.first_choice(font, base, has_base).filter(|_| !needs_color))
            .or_else(|| self.fallback_choice(font, base, cluster.script, emoji))
            .or_else(|| self.first_choice(font, ' ', |_, _| true))?;
        Some(match &choice.small_caps {
            Some(small) if base.is_lowercase() || font.spec.features.contains(&(*b"c2sc", 1)) => {
                (small.clone(), true)
            }
            _ => (choice.face.clone(), false),
        })
    }

    fn shape_piece(
        &mut self,
        spec: &FontSpec,
        text: &str,
        piece: &Piece,
        rtl: bool,
        output: &mut Output,
    ) {
        let mut buffer = self.buffer.take().unwrap_or_default();
        for (at, character) in text[piece.range.clone()].char_indices() {
            let cluster = (piece.range.start + at) as u32;
            if piece.upper_case {
                character.to_uppercase().for_each(|capital| buffer.add(capital, cluster));
            } else if (character.is_control() && is_invisible(character))
                || matches!(character, '\u{2028}' | '\u{2029}' | '\u{FFFC}')
            {
                buffer.add('\u{200B}', cluster);
            } else {
                buffer.add(character, cluster);
            }
        }
        buffer.set_pre_context(&text[..piece.range.start]);
        buffer.set_post_context(&text[piece.range.end..]);
        let rtl = rtl && !piece.upright;
        buffer.set_direction(if piece.upright {
            Direction::TopToBottom
        } else if rtl {
            Direction::RightToLeft
        } else {
            Direction::LeftToRight
        });
        let script =
            harfrust::Script::from_iso15924_tag(harfrust::Tag::new(&piece.script.to_bytes()));
        buffer.set_script(script.unwrap_or(harfrust::script::LATIN));
        // The shaper reads an OpenType tag from this private subtag.
        let forced = spec.language_override.as_ref().map(|tag| format!("und-x-hbot{tag}"));
        let language = forced.as_deref().or(spec.language.as_deref());
        if let Some(language) = language.and_then(|tag| tag.parse().ok()) {
            buffer.set_language(language);
        }
        let Some(result) = piece.face.shape(buffer) else { return };

        let (infos, positions) = (result.glyph_infos(), result.glyph_positions());
        let in_reading_order = |step: usize| if rtl { infos.len() - 1 - step } else { step };
        let letter_spacing = if piece.script.is_cursive() { 0.0 } else { spec.letter_spacing };
        let is_spaced = letter_spacing != 0.0 || spec.word_spacing != 0.0;
        let scale = piece.face.scale;
        for step in 0..infos.len() {
            let (info, position) =
                (infos[in_reading_order(step)], positions[in_reading_order(step)]);
            // A vertical line is a horizontal one that has been turned clockwise.
            let (advance, along, across) = match piece.upright {
                true => (-position.y_advance, -position.y_offset, -position.x_offset),
                false => (position.x_advance, position.x_offset, -position.y_offset),
            };
            output.pen += f64::from(advance as f32 * scale);
            // Spacing goes on the right of a cluster, so as not to part a letter from its marks.
            let next = infos.get(in_reading_order(step) + 1);
            if is_spaced && next.is_none_or(|next| next.cluster != info.cluster) {
                let first = text.get(info.cluster as usize..).and_then(|rest| rest.chars().next());
                output.pen += f64::from(match first {
                    Some(first) if is_word_gap(first) => spec.letter_spacing + spec.word_spacing,
                    Some(first) if !is_invisible(first) => letter_spacing,
                    _ => 0.0,
                });
            }
            if along != 0 || across != 0 {
                output.offsets.resize(output.glyphs.len(), (0.0, 0.0));
                output.offsets.push((along as f32 * scale, across as f32 * scale));
            }
            let end = output.pen as f32;
            output.glyphs.push(Glyph { id: info.glyph_id, cluster: info.cluster, end });
        }
        self.buffer = Some(result.clear());
    }
}
