//! `initial-letter`: a first letter that is sized to span lines, and then placed as a float is.
//!
//! <https://drafts.csswg.org/css-inline-3/#initial-letter-styling>

use std::rc::Rc;

use rvst_style::values::{BoxSizing, LengthPercentage, LineHeight, Sizing};
use rvst_style::{ComputedStyle, Pseudo};

use super::{PieceKind, strut};
use crate::solve::Solver;
use crate::tree::State;
use crate::units::snap_near;
use crate::{BoxId, LayoutBox};

const MAX_FONT_SIZE: f32 = 10_000.0;

pub(crate) struct FittedLetter {
    /// Its style before it was fitted.
    given: Rc<ComputedStyle>,
    /// From the top of its first line to the top of its content.
    pub offset: f32,
    /// How far the text beside it moves down.
    pub raise: f32,
}

impl LayoutBox {
    pub(crate) fn initial_letter(&self) -> Option<&FittedLetter> {
        self.rare.as_ref()?.initial_letter.as_deref()
    }
}

impl Solver<'_> {
    /// Gives a first letter the font size and the height that `initial-letter` asks for.
    pub(crate) fn fit_initial_letter(&mut self, id: BoxId) -> Option<()> {
        let own = self.tree.get(id).filter(|own| own.pseudo == Some(Pseudo::FirstLetter))?;
        let given = own.initial_letter().map_or(&own.style, |fitted| &fitted.given).clone();
        let (wanted, piece) =
            (given.boxes.initial_letter?, own.paragraph.as_ref()?.pieces.first()?);
        let PieceKind::Text { data, .. } = piece.kind.clone() else { return None };
        let around = self.tree[self.tree.block_around(own.container)].style.clone();
        let line_font = self.font(&around).metrics;
        let line = strut(&around, &line_font).height();

        // <https://drafts.csswg.org/css-inline-3/#sizing-initial-letter>
        let cap_height = (wanted.size - 1.0) * line + line_font.cap_height;
        let mut style = ComputedStyle::clone(&given);
        Rc::make_mut(&mut style.font).font_size = around.font.font_size.max(1.0);
        let scale = cap_height / self.font(&style).metrics.cap_height.max(0.01);
        let size = &mut Rc::make_mut(&mut style.font).font_size;
        *size = snap_near(*size * scale).min(MAX_FONT_SIZE);
        let font = self.font(&style);
        let (above, below) = self.text.shape(&font, data.trim_start(), false).ink_extent();
        let (above, below) = (snap_near(above).ceil(), snap_near(below).ceil());

        // <https://drafts.csswg.org/css-inline-3/#initial-letter-block-position>
        let (spanned, sink) = (wanted.size.ceil(), wanted.sink as f32);
        let (height, offset) = match around.text_orientation() {
            Some(_) => (above + below, (spanned * line - above - below) / 2.0),
            None => {
                let baseline = ((line + line_font.ascent - line_font.descent) / 2.0).floor();
                let leading = 2.0 * above - font.metrics.ascent + font.metrics.descent;
                (leading, baseline + (spanned.max(sink) - 1.0) * line - above)
            }
        };
        Rc::make_mut(&mut style.font).line_height = LineHeight::Length(height.max(0.0));
        let size = Rc::make_mut(&mut style.size);
        size.box_sizing = BoxSizing::ContentBox;
        *if given.text.writing_mode.is_vertical() { &mut size.width } else { &mut size.height } =
            Sizing::Length(LengthPercentage::Length(above + below));

        let (own, raise) = (&mut self.tree[id], (spanned - sink).max(0.0) * line);
        own.style = Rc::new(style);
        own.rare_mut().initial_letter = Some(Box::new(FittedLetter { given, offset, raise }));
        own.paragraph.as_mut()?.unprepare();
        self.tree.request(id, State::NEEDS_LAYOUT);
        self.tree.request_parent_layout(id);
        Some(())
    }
}
