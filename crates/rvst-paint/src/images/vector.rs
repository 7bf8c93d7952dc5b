//! An SVG file as a picture: a small document of its own, with no script and no outside files.
//!
//! <https://svgwg.org/svg2-draft/conform.html#secure-animated-mode>

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use peniko::kurbo::{Affine, Rect};
use percent_encoding::percent_decode_str;
use rvst_core::ops::Op;
use rvst_core::{ElementState, NodeId, Size, Viewport};
use rvst_display_list::{Brush, ListBuilder, PixelRect, Shape};
use rvst_layout::{Layout, StyleFonts};
use rvst_style::StyleEngine;
use rvst_style::values::Display;
use rvst_text::TextSystem;
use rvst_tree::html::Token;
use rvst_tree::{Builder, Document, TreeError, atom};

use super::{Natural, PictureError};
use crate::boxes::frame::Frame;
use crate::painter::Painter;
use crate::place::Placement;
use crate::svg::smil::Animations;
use crate::svg::{self, Drawings, Svg};
use crate::{Assets, Highlight, Page, font_faces};

/// How often a moving picture is drawn, in milliseconds.
const FRAME_INTERVAL: f64 = 1000.0 / 60.0;
/// How deep `foreignObject` and `svg` may lie in each other.
const MAX_LAYOUTS: usize = 8;

struct State {
    document: Document,
    styles: StyleEngine,
    /// It has boxes only if the file has a `foreignObject`.
    layout: Layout,
    viewport: Viewport,
    drawings: Drawings,
    animations: Animations,
    /// When it was first drawn, from which its animations count.
    start: Option<f64>,
    /// Those that it holds, if any, once its sheets have been read.
    fonts: Option<Option<Box<TextSystem>>>,
    font_generation: u64,
}

pub(crate) struct Vector {
    state: RefCell<State>,
    root: NodeId,
    has_view_box: bool,
    /// A view box with no area turns drawing off.
    is_blank: bool,
    pub natural: Natural,
}

/// Reads a file, unless it does not begin as XML does. It may run on any thread.
pub(super) fn read(bytes: &[u8]) -> Result<Vec<Token>, PictureError> {
    // Past a byte order mark, the zeros of UTF-16 and white space.
    match bytes.iter().find(|byte| byte.is_ascii_graphic()) {
        Some(b'<') => Ok(rvst_tree::xml::parse(bytes)?),
        _ => Err(PictureError::UnknownFormat),
    }
}

/// <https://svgwg.org/svg2-draft/linking.html#LinksIntoSVG>
fn show_fragment(document: &mut Document, root: NodeId, fragment: &str) -> Result<(), TreeError> {
    let target = document.element_by_id(root, &fragment.into());
    let view =
        target.and_then(|it| document.element(it)).filter(|it| it.is_svg(&atom!("view"))).cloned();
    for name in [atom!("viewBox"), atom!("preserveAspectRatio"), atom!("transform")] {
        let listed = fragment.strip_prefix("svgView(").and_then(|list| {
            let value =
                list.split(';').find_map(|it| it.trim().strip_prefix(&*name)?.strip_prefix('('))?;
            Some(
                value.trim_end_matches(')').to_owned()
                    + if name == atom!("transform") { ")" } else { "" },
            )
        });
        let given = listed.as_deref().or_else(|| view.as_ref()?.attribute(&name));
        let is_valid =
            |value: &&str| name != atom!("viewBox") || value.parse::<svgtypes::ViewBox>().is_ok();
        if let Some(value) = given.filter(is_valid) {
            document.write_attribute(root, name, Some(value))?;
        }
    }
    target.map_or(Ok(()), |id| {
        document.apply(Op::SetState { id, state: ElementState::TARGET.bits() })
    })
}

impl State {
    fn restyle(&mut self, assets: &mut Assets<'_>) {
        let Self { document, styles, layout, viewport, drawings, fonts, .. } = self;
        let journal = document.take_journal();
        let text = fonts.as_mut().and_then(Option::as_deref_mut).unwrap_or(assets.text);
        let restyled = styles.update(document, &journal, viewport, &mut StyleFonts(text));
        let generation = rvst_text::Measure::generation(text);
        drawings.note(document, styles, &journal, &restyled);
        if document.foreign_objects().next().is_some() {
            layout.note(document, styles, &journal, &restyled);
        }
        if std::mem::replace(&mut self.font_generation, generation) != generation {
            drawings.clear();
        }
        if fonts.is_none() && fonts.insert(font_faces::embedded(&styles.font_faces())).is_some() {
            styles.fonts_changed();
            self.restyle(assets);
        }
    }

    /// Exchanges its drawings and fonts for those of the assets.
    fn swap_with(&mut self, assets: &mut Assets<'_>) {
        std::mem::swap(&mut self.drawings, &mut assets.images.drawings);
        if let Some(Some(fonts)) = &mut self.fonts {
            std::mem::swap(&mut **fonts, assets.text);
        }
    }

    /// Moves its animations to the time of the frame.
    fn advance(&mut self, assets: &mut Assets<'_>) {
        let now = assets.images.time;
        let elapsed = now - *self.start.get_or_insert(now);
        self.animations.apply(&mut self.document, elapsed);
        self.styles.tick(&self.document, elapsed);
        self.restyle(assets);
        self.styles.start_animations(elapsed);
        let wait = if self.styles.is_animating() {
            Some(FRAME_INTERVAL)
        } else {
            self.animations.next_change(|_| true)
        };
        if let Some(change) = wait.map(|wait| now + wait) {
            let next = &mut assets.images.next_change;
            *next = Some(next.map_or(change, |other| other.min(change)));
        }
    }

    fn lay_out(&mut self, assets: &mut Assets<'_>, root: NodeId, size: Size) {
        for _ in (0..MAX_LAYOUTS).filter(|_| self.document.foreign_objects().next().is_some()) {
            self.layout.update(&self.document, &self.styles, &self.viewport, assets.text);
            let mut svg = Svg::new(&self.document, &self.styles, assets);
            if !svg::place_foreign_objects(&mut svg, &mut self.layout, |it| {
                (it == root).then_some(size)
            }) {
                break;
            }
        }
    }
}

impl Vector {
    /// `fragment` is that of its address.
    pub fn new(tokens: Vec<Token>, fragment: &str) -> Result<Self, PictureError> {
        let mut document = Document::default();
        Builder::new(&mut document).load_tokens(tokens)?;
        let root = document.root_element().filter(|&root| svg::is_root(&document, root));
        let root = root.ok_or(PictureError::NoSvgElement)?;
        show_fragment(&mut document, root, &percent_decode_str(fragment).decode_utf8_lossy())?;
        let element = document.element(root).ok_or(PictureError::NoSvgElement)?;
        let (natural, has_view_box) =
            (svg::natural_size(element), svg::view_box(element).is_some());
        let view = element.attribute(&atom!("viewBox")).unwrap_or("");
        let view: Vec<_> = svgtypes::NumberListParser::from(view).map_while(Result::ok).collect();
        let is_blank = matches!(view[..], [_, _, width, height] if width.min(height) == 0.0);
        let state = State {
            animations: Animations::default(),
            document,
            styles: StyleEngine::default(),
            layout: Layout::default(),
            viewport: Viewport::default(),
            drawings: Drawings::of_file(),
            start: None,
            fonts: None,
            font_generation: 0,
        };
        Ok(Self { state: state.into(), root, has_view_box, is_blank, natural })
    }

    /// Has the assets stand for this file while the work is done.
    fn enter<T>(
        &self,
        assets: &mut Assets<'_>,
        work: impl FnOnce(&mut State, &mut Assets<'_>) -> Option<T>,
    ) -> Option<T> {
        let state = &mut *self.state.try_borrow_mut().ok()?;
        state.restyle(assets);
        state.drawings.nesting = assets.images.drawings.nesting.saturating_add(1);
        state.swap_with(assets);
        // The page must get its own fonts back even after a fault.
        let result = catch_unwind(AssertUnwindSafe(|| work(state, assets)));
        state.swap_with(assets);
        result.unwrap_or_else(|panic| resume_unwind(panic))
    }

    /// Does some work with a reader of its document, and with its root.
    pub fn read<T>(
        &self,
        assets: &mut Assets<'_>,
        work: impl FnOnce(&mut Svg<'_, '_>, NodeId) -> Option<T>,
    ) -> Option<T> {
        self.enter(assets, |state, assets| {
            assets.images.drawings.begin();
            work(&mut Svg::new(&state.document, &state.styles, assets), self.root)
        })
    }

    /// The same with a painter, which adds to a list.
    pub fn paint<T>(
        &self,
        list: &mut ListBuilder,
        assets: &mut Assets<'_>,
        work: impl FnOnce(&mut Painter<'_>, NodeId) -> Option<T>,
    ) -> Option<T> {
        self.enter(assets, |State { document, styles, layout, viewport, .. }, assets| {
            assets.images.drawings.begin();
            let page = Page { document, styles, boxes: layout.tree(), viewport: *viewport };
            let (highlight, lent) = (Highlight::default(), ListBuilder::new(PixelRect::default()));
            let mut painter =
                Painter::new(page, &highlight, assets.reborrow(), std::mem::replace(list, lent));
            let result = work(&mut painter, self.root);
            *list = painter.list;
            result
        })
    }

    pub fn draw(
        &self,
        list: &mut ListBuilder,
        assets: &mut Assets<'_>,
        transform: Affine,
        rect: Rect,
        scale: f64,
    ) {
        if self.is_blank {
            return;
        }
        let shown = rect.size() / scale;
        // With no view box to scale it by, it is stretched from its own size.
        let own = if self.has_view_box { shown } else { self.natural.sized(None, None, shown) };
        let stretch =
            Affine::scale_non_uniform(rect.width() / own.width, rect.height() / own.height);
        let size = Size::new(own.width as f32, own.height as f32);
        if let Ok(mut state) = self.state.try_borrow_mut() {
            (state.viewport.width, state.viewport.height) = (size.width, size.height);
            state.advance(assets);
        }
        self.enter(assets, |state, assets| {
            state.lay_out(assets, self.root, size);
            Some(())
        });
        let depth = list.depth();
        list.push_clip(transform, Shape::Rect(rect));
        let transform = transform * Affine::translate(rect.origin().to_vec2()) * stretch;
        self.paint(list, assets, |painter, root| {
            let style =
                painter.page.styles.style(root).filter(|it| it.boxes.display != Display::None)?;
            let background = style.resolve(&style.background.background_color).to_paint();
            painter.list.fill(transform, Shape::Rect(own.to_rect()), Brush::Solid(background));
            let transform = transform * painter.root_transform(root, size);
            let frame =
                Frame::between(&Placement::under(transform, 1.0), own.to_rect(), own.to_rect());
            painter.open_root_effects(root, style, &frame);
            painter.drawing(root, size, transform);
            Some(())
        });
        list.pop_to(depth);
    }
}
