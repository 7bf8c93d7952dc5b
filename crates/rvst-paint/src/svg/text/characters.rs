//! Gathers the characters of a `text` element, and the positions that attributes give them.

use std::ops::Range;
use std::rc::Rc;

use peniko::kurbo::Rect;
use rvst_core::{NodeId, Size};
use rvst_display_list::Glyph;
use rvst_style::ComputedStyle;
use rvst_style::values::{Display, TextTransform, WhiteSpaceCollapse, WritingMode};
use rvst_text::Face;
use rvst_tree::{Element, Namespace};
use smallvec::SmallVec;

use super::Letter;
use super::path::Track;
use crate::svg::build::{MAX_DEPTH, Scope};
use crate::svg::{Svg, attributes, conditions};

/// The `text` element, or one inside it.
pub(super) struct Span {
    pub node: NodeId,
    pub style: Rc<ComputedStyle>,
    pub parent: Option<usize>,
    /// Its characters, with those of the spans inside it.
    pub range: Range<usize>,
    pub track: Option<Track>,
    /// Its `textLength`, and whether glyphs are stretched to that.
    pub length: Option<(f64, bool)>,
}

/// One character on its way to its place. Pairs are along the line and then across it.
pub(super) struct Character {
    pub value: char,
    pub span: usize,
    /// The span whose path it follows.
    pub track: Option<usize>,
    pub absolute: [Option<f64>; 2],
    pub relative: [f64; 2],
    /// In degrees.
    pub rotate: f64,
    /// Its bidi level.
    pub level: u8,
    /// From its left edge.
    pub glyphs: SmallVec<[(Rc<Face>, Glyph); 1]>,
    /// Its size over that of its faces.
    pub face_scale: f32,
    /// How far its baseline lies below the line's.
    pub lowered: f64,
    pub letter: Letter,
}

#[derive(Default)]
pub(super) struct Text {
    /// Parents come before their children.
    pub spans: Vec<Span>,
    pub characters: Vec<Character>,
    pub is_vertical: bool,
}

fn collapses(style: &ComputedStyle) -> bool {
    use WhiteSpaceCollapse::{Collapse, PreserveBreaks};
    matches!(style.text.white_space_collapse, Collapse | PreserveBreaks)
}

impl Text {
    /// A span, and those around it.
    pub fn lineage(&self, span: usize) -> impl Iterator<Item = &Span> {
        std::iter::successors(Some(&self.spans[span]), |span| Some(&self.spans[span.parent?]))
    }

    /// The stretches that are shaped and anchored together.
    pub fn chunks(&self) -> Vec<Range<usize>> {
        let chunks = self.characters.chunk_by(|a, b| b.absolute == [None; 2] && a.track == b.track);
        let next = |start: &mut usize, chunk: &[Character]| {
            *start += chunk.len();
            Some(*start - chunk.len()..*start)
        };
        chunks.scan(0, next).collect()
    }

    fn add(&mut self, data: &str, span: usize, track: Option<usize>) {
        let style = self.spans[span].style.clone();
        for given in data.chars() {
            let previous = self.characters.last().map_or(' ', |it| it.value);
            let given = if given.is_ascii_whitespace() { ' ' } else { given };
            let shown: SmallVec<[char; 3]> = match style.text.text_transform {
                _ if given == ' ' && previous == ' ' && collapses(&style) => continue,
                TextTransform::Lowercase => given.to_lowercase().collect(),
                TextTransform::Uppercase => given.to_uppercase().collect(),
                TextTransform::Capitalize if !(previous.is_alphanumeric() || previous == '\'') => {
                    given.to_uppercase().collect()
                }
                _ => smallvec::smallvec![given],
            };
            self.characters.extend(shown.into_iter().map(|value| Character {
                value,
                span,
                track,
                absolute: [None; 2],
                relative: [0.0; 2],
                rotate: 0.0,
                level: 0,
                glyphs: SmallVec::new(),
                face_scale: 1.0,
                lowered: 0.0,
                letter: Letter {
                    units: value.len_utf16(),
                    place: None,
                    cell: Rect::ZERO,
                    is_rtl: false,
                },
            }));
        }
    }

    /// Hands an element's lists out to its characters. Those of inner elements come later, and win.
    fn assign(&mut self, span: usize, element: &Element, viewport: Size) {
        let Span { style, range, .. } = &self.spans[span];
        let characters = &mut self.characters[range.clone()];
        let lengths = |name, basis: f32| {
            let list =
                svgtypes::LengthListParser::from(element.attribute_named(name).unwrap_or_default());
            list.map_while(Result::ok)
                .map(move |it| attributes::resolve(it, basis.into(), style.font.font_size))
        };
        let (across, down) = (("x", "dx", viewport.width), ("y", "dy", viewport.height));
        // A vertical line is a horizontal one, turned clockwise.
        let axes = if self.is_vertical {
            [(down, 1.0), (across, -1.0)]
        } else {
            [(across, 1.0), (down, 1.0)]
        };
        for (axis, ((absolute, relative, basis), sign)) in axes.into_iter().enumerate() {
            for (character, at) in characters.iter_mut().zip(lengths(absolute, basis)) {
                character.absolute[axis] = Some(at * sign);
            }
            for (character, by) in characters.iter_mut().zip(lengths(relative, basis)) {
                character.relative[axis] = by * sign;
            }
        }
        let angles = attributes::numbers(element.attribute_named("rotate"));
        for (index, character) in characters.iter_mut().enumerate() {
            character.rotate = *angles.get(index).or(angles.last()).unwrap_or(&character.rotate);
        }
    }
}

impl Svg<'_, '_> {
    pub(super) fn characters(
        &mut self,
        node: NodeId,
        style: Rc<ComputedStyle>,
        scope: Scope<'_>,
    ) -> Text {
        let is_vertical = style.text.writing_mode != WritingMode::HorizontalTb;
        let mut text = Text { is_vertical, ..Text::default() };
        self.span(node, style, None, scope, &mut text);
        let spans = &text.spans;
        text.characters.pop_if(|last| last.value == ' ' && collapses(&spans[last.span].style));
        let count = text.characters.len();
        for index in 0..text.spans.len() {
            let span = &mut text.spans[index];
            span.range = span.range.start.min(count)..span.range.end.min(count);
            let element = self.document.element(span.node);
            if let Some(element) = element.filter(|it| matches!(&*it.name, "text" | "tspan")) {
                text.assign(index, element, scope.viewport);
            }
        }
        text
    }

    fn span(
        &mut self,
        node: NodeId,
        style: Rc<ComputedStyle>,
        parent: Option<usize>,
        scope: Scope<'_>,
        text: &mut Text,
    ) -> Option<()> {
        let (document, index, start) = (self.document, text.spans.len(), text.characters.len());
        let element = document.element(node)?;
        let track = match &*element.name {
            "textPath" => Some(self.track(node, element, scope.viewport)?),
            _ => None,
        };
        let length = attributes::font_length(element, "textLength", scope.viewport.width, &style);
        let stretches = element.attribute_named("lengthAdjust") == Some("spacingAndGlyphs");
        let length = length.filter(|&length| length > 0.0).map(|length| (length, stretches));
        text.spans.push(Span {
            node,
            style: style.clone(),
            parent,
            range: start..start,
            track,
            length,
        });
        let mut around = std::iter::successors(Some(index), |&span| text.spans[span].parent);
        let track = around.find(|&span| text.spans[span].track.is_some());
        for child in document.children(node).filter(|_| scope.depth < MAX_DEPTH) {
            if let Some(data) = document.text(child) {
                text.add(data, index, track);
            } else if let Some(element) = document.element(child)
                && element.namespace == Namespace::Svg
                && matches!(&*element.name, "tspan" | "a" | "textPath")
                && conditions::hold(element)
                && let Some(inner) = self.style_in(child, scope.under(&style))
                && inner.boxes.display != Display::None
            {
                self.span(child, inner, Some(index), scope.under(&style), text);
            }
        }
        text.spans[index].range.end = text.characters.len();
        Some(())
    }
}
