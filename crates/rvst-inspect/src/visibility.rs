//! Why a node cannot be seen or clicked.

use rvst_core::{ElementState, NodeId, Point, Rect};
use rvst_layout::{BoxFlags, BoxKind, transform_rect};
use rvst_paint::HitMode;
use rvst_style::values::{ClipPath, Display, Image, PointerEvents, Visibility};

use crate::view::View;

/// Far enough to stand for an edge that does not clip.
const FAR: f32 = 1e7;

/// An ancestor's overflow clip.
pub(crate) struct Clip {
    pub node: NodeId,
    pub rect: Rect,
    pub scrolls: bool,
}

impl View<'_> {
    /// The clips around a node, innermost first, without the viewport.
    pub fn clip_chain(&self, node: NodeId) -> Vec<Clip> {
        let tree = self.engine.layout.tree();
        let Some(start) = self.box_around(node) else { return Vec::new() };
        let own = (tree.box_of(node) != Some(start)).then_some(start);
        let clipping = own.into_iter().chain(tree.containers(start));
        let clipping = clipping.filter(|&id| {
            tree[id].is(BoxFlags::CLIPS_X | BoxFlags::CLIPS_Y) && tree[id].kind != BoxKind::Viewport
        });
        let clip = |id| {
            let outer = &tree[id];
            let mut rect = transform_rect(tree.to_viewport(id), outer.padding_box());
            if !outer.is(BoxFlags::CLIPS_X) {
                (rect.x, rect.width) = (-FAR, FAR * 2.0);
            }
            if !outer.is(BoxFlags::CLIPS_Y) {
                (rect.y, rect.height) = (-FAR, FAR * 2.0);
            }
            Clip {
                node: self.outside_controls(outer.node),
                rect,
                scrolls: outer.user_scrollable() != (false, false),
            }
        };
        clipping.map(clip).collect()
    }

    /// The part of a rectangle of the node that its clips and the viewport leave.
    pub fn clipped(&self, node: NodeId, rect: Rect) -> Option<Rect> {
        let in_viewport = Some(rect.intersect(self.viewport())).filter(|rect| !rect.is_empty())?;
        Some(self.clip_chain(node).iter().fold(in_viewport, |rect, clip| rect.intersect(clip.rect)))
            .filter(|rect| !rect.is_empty())
    }

    /// Points at which to try for the node, the most central first.
    pub fn points(&self, node: NodeId) -> Vec<Point> {
        let is_inline = self.element(node).is_none()
            || self.style(node).is_some_and(|style| style.boxes.display == Display::Inline);
        let pieces = self
            .subtree(node)
            .take(if is_inline { 16 } else { 0 })
            .flat_map(|each| self.pieces(each))
            .take(8);
        let rects = self
            .rect(node)
            .into_iter()
            .chain(pieces.map(|piece| piece.rect))
            .filter_map(|rect| self.clipped(node, rect));
        let spread = |rect: Rect| {
            let shares = [(0.5, 0.5), (0.1, 0.1), (0.9, 0.1), (0.1, 0.9), (0.9, 0.9)];
            shares.map(|(across, down)| {
                Point::new(rect.x + rect.width * across, rect.y + rect.height * down)
            })
        };
        rects.flat_map(spread).collect()
    }

    /// The reasons that follow from style and geometry alone.
    pub fn hidden_by(&self, node: NodeId) -> Vec<String> {
        let with_id = |name: &str, cause: NodeId| format!("{name}({})", self.id(cause));
        let styles = self.engine.styles;
        let Some(style) = self.style(node).filter(|style| style.boxes.display != Display::None)
        else {
            let undisplayed = |&each: &NodeId| {
                self.element(each).is_some()
                    && styles.style(each).is_none_or(|style| style.boxes.display == Display::None)
            };
            let cause = self.lineage(node).filter(undisplayed).last().unwrap_or(node);
            return vec![with_id("DisplayNone", self.outside_controls(cause))];
        };
        let mut reasons = Vec::new();
        let styled = || self.lineage(node).filter_map(|each| Some((each, styles.style(each)?)));
        if style.ui.visibility != Visibility::Visible {
            let cause =
                styled().take_while(|(_, style)| style.ui.visibility != Visibility::Visible).last();
            reasons.push(with_id("VisibilityHidden", cause.map_or(node, |cause| cause.0)));
        }
        reasons.extend(
            styled()
                .find(|(_, style)| style.effects.opacity <= 0.0)
                .map(|(cause, _)| with_id("OpacityZero", cause)),
        );
        let of_children = || {
            self.children(node).into_iter().filter_map(|child| self.rect(child)).reduce(Rect::union)
        };
        let rect = self
            .rect(node)
            .or_else(|| (style.boxes.display == Display::Contents).then(of_children).flatten());
        match rect.filter(|rect| !rect.is_empty()) {
            None => reasons.push("ZeroSize".to_owned()),
            Some(mut rect) => {
                let cutting = self.clip_chain(node).into_iter().find(|clip| {
                    rect = rect.intersect(clip.rect);
                    rect.is_empty()
                });
                match cutting {
                    Some(clip) => reasons.push(with_id("ClippedByAncestor", clip.node)),
                    None if rect.intersect(self.viewport()).is_empty() => {
                        reasons.push("OffScreen".to_owned())
                    }
                    None => {}
                }
            }
        }
        reasons
    }

    /// All the reasons, which takes hit tests: also `clip-path`, and being covered.
    pub fn why_not_visible(&self, node: NodeId) -> Vec<String> {
        let mut reasons = self.hidden_by(node);
        if reasons.is_empty() {
            let mut obstacles =
                self.points(node).into_iter().map(|point| self.obstacle(node, point));
            let first = obstacles.next().flatten();
            reasons.extend(first.filter(|_| obstacles.all(|obstacle| obstacle.is_some())));
        }
        reasons
    }

    fn obstacle(&self, node: NodeId, point: Point) -> Option<String> {
        let stack = self.at(point, HitMode::Visual);
        let Some(place) = stack.iter().position(|&each| self.contains(node, each)) else {
            let cuts = |&each: &NodeId| {
                self.engine.styles.style(each).is_some_and(|style| {
                    style.effects.clip_path != ClipPath::None || !style.effects.clip.is_auto()
                })
            };
            return self
                .lineage(node)
                .find(cuts)
                .map(|cause| format!("ClippedByAncestor({})", self.id(cause)));
        };
        let cover = stack[..place]
            .iter()
            .find(|&&each| self.is_opaque(each) && !self.contains(each, node))?;
        Some(format!("CoveredBy({})", self.id(*cover)))
    }

    /// Whether an element hides what is behind it.
    pub fn is_opaque(&self, node: NodeId) -> bool {
        let Some(style) = self.engine.styles.style(node) else { return false };
        let background = &style.background;
        let paints = style.resolve(&background.background_color).rgba[3] == 255
            || matches!(self.tag(node), "img" | "video")
            || background.background_image.iter().any(|image| matches!(image, Image::Url(_)));
        paints
            && self
                .lineage(node)
                .filter_map(|each| self.engine.styles.style(each))
                .all(|style| style.effects.opacity >= 1.0)
    }

    /// Why a click cannot reach a node that can be seen, and what is in its way.
    pub fn unclickable_by(&self, node: NodeId) -> Option<(String, Option<NodeId>)> {
        let target =
            if self.element(node).is_some() { node } else { self.document().flat_parent(node)? };
        let plain = |reason: &str| Some((reason.to_owned(), None));
        if self.lineage(target).take(8).any(|each| {
            self.tag(each) != "fieldset"
                && self.document().state(each).contains(ElementState::DISABLED)
        }) {
            return plain("Disabled");
        }
        let tops: Vec<_> = self
            .points(node)
            .into_iter()
            .map(|point| self.at(point, HitMode::Pointer).first().copied())
            .collect();
        if tops.iter().flatten().any(|&top| self.contains(target, top)) {
            return None;
        }
        let style = self.style(target)?;
        let cover = tops
            .first()
            .copied()
            .flatten()
            .and_then(|top| self.lineage(top).find(|&each| self.element(each).is_some()));
        match cover.filter(|&cover| !self.contains(cover, target)) {
            _ if style.ui.pointer_events == PointerEvents::None => plain("PointerEventsNone"),
            Some(cover) => Some((format!("CoveredBy({})", self.id(cover)), Some(cover))),
            None if style.is_inert() => plain("Inert"),
            None => plain("NotHit"),
        }
    }

    /// Whether the node is hidden in one of the ways that keep it for screen readers.
    pub fn is_for_readers_only(&self, node: NodeId) -> bool {
        self.lineage(node).any(|each| {
            let (Some(style), Some(id)) =
                (self.engine.styles.style(each), self.engine.layout.tree().box_of(each))
            else {
                return false;
            };
            let own = &self.engine.layout.tree()[id];
            let is_clipped =
                style.effects.clip_path != ClipPath::None || !style.effects.clip.is_auto();
            let is_dot = own.rect.width <= 1.0
                && own.rect.height <= 1.0
                && (is_clipped || own.rect.width == 1.0);
            own.is(BoxFlags::OUT_OF_FLOW)
                && (is_dot || own.rect.x <= -9000.0 || own.rect.y <= -9000.0)
        })
    }
}
