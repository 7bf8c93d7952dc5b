//! What layout and painting ask of a style that no single property answers.

use std::rc::Rc;

use rvst_core::Sides;

use super::ComputedStyle;
use crate::values::*;

thread_local! {
    static INITIAL: Rc<ComputedStyle> = Rc::new(ComputedStyle::build_initial());
}

macro_rules! sides {
    ($group:expr, $top:ident, $right:ident, $bottom:ident, $left:ident) => {
        Sides {
            top: &$group.$top,
            right: &$group.$right,
            bottom: &$group.$bottom,
            left: &$group.$left,
        }
    };
}

impl ComputedStyle {
    /// The style in which every property has its initial value.
    pub fn initial() -> Rc<Self> {
        INITIAL.with(Rc::clone)
    }

    /// The style of an anonymous box.
    pub fn anonymous(parent: &Self, display: Display) -> Rc<Self> {
        let mut style = Self::inheriting(parent);
        Rc::make_mut(&mut style.boxes).display = display;
        style.original_display = display;
        Rc::new(style)
    }

    /// The colour, with `currentcolor` replaced.
    #[inline]
    pub fn resolve(&self, color: &Color) -> AbsoluteColor {
        color.resolve(&self.ink.color)
    }

    /// The four margins.
    #[inline]
    pub fn margin(&self) -> Sides<&LengthAuto> {
        sides!(self.spacing, margin_top, margin_right, margin_bottom, margin_left)
    }

    /// The four paddings.
    #[inline]
    pub fn padding(&self) -> Sides<&LengthPercentage> {
        sides!(self.spacing, padding_top, padding_right, padding_bottom, padding_left)
    }

    /// `top`, `right`, `bottom` and `left`.
    #[inline]
    pub fn insets(&self) -> Sides<&LengthAuto> {
        sides!(self.inset, top, right, bottom, left)
    }

    /// The four border styles.
    #[inline]
    pub fn border_styles(&self) -> Sides<BorderStyle> {
        let border = &self.border;
        sides!(border, border_top_style, border_right_style, border_bottom_style, border_left_style)
            .map(|style| **style)
    }

    /// The four border widths, which are zero where the style is `none` or `hidden`.
    #[inline]
    pub fn border_widths(&self) -> Sides<f32> {
        let border = &self.border;
        let used = |style, width| match style {
            BorderStyle::None | BorderStyle::Hidden => 0.0,
            _ => width,
        };
        Sides {
            top: used(border.border_top_style, border.border_top_width),
            right: used(border.border_right_style, border.border_right_width),
            bottom: used(border.border_bottom_style, border.border_bottom_width),
            left: used(border.border_left_style, border.border_left_width),
        }
    }

    /// The four border colours.
    pub fn border_colors(&self) -> Sides<AbsoluteColor> {
        let border = &self.border;
        sides!(border, border_top_color, border_right_color, border_bottom_color, border_left_color)
            .map(|color| self.resolve(color))
    }

    /// The corners, clockwise from the top left.
    #[inline]
    pub fn radii(&self) -> [&Radius; 4] {
        [
            &self.border.border_top_left_radius,
            &self.border.border_top_right_radius,
            &self.border.border_bottom_right_radius,
            &self.border.border_bottom_left_radius,
        ]
    }

    /// The width of the outline, which is zero where the style is `none`.
    pub fn outline_width(&self) -> f32 {
        if self.decor.outline_style == OutlineStyle::None { 0.0 } else { self.decor.outline_width }
    }

    /// The line height, unless it is `normal`.
    pub fn line_height(&self) -> Option<f32> {
        match self.font.line_height {
            LineHeight::Normal => None,
            LineHeight::Number(factor) => Some(factor * self.font.font_size),
            LineHeight::Length(length) => Some(length),
        }
    }

    /// The most lines to show. Such a box has `display: flow-root` or `inline-block`.
    pub fn line_clamp(&self) -> Option<u32> {
        let clamps = matches!(self.original_display, Display::WebkitBox | Display::WebkitInlineBox)
            && self.boxes.webkit_box_orient == BoxOrient::Vertical;
        self.boxes.webkit_line_clamp.filter(|_| clamps).map(i32::unsigned_abs)
    }

    /// Whether the element is inert.
    pub fn is_inert(&self) -> bool {
        self.ui.interactivity == Interactivity::Inert
    }

    /// Whether the box is a scroll container.
    pub fn is_scroll_container(&self) -> bool {
        self.boxes.overflow_x.is_scrollable()
    }

    /// `contain`, with what `container-type` and `content-visibility` imply.
    pub fn containment(&self) -> Contain {
        let for_queries = match self.boxes.container_type {
            ContainerType::Normal => Contain::empty(),
            ContainerType::Size => Contain::STYLE | Contain::SIZE,
            ContainerType::InlineSize => Contain::STYLE | Contain::INLINE_SIZE,
        };
        let content = Contain::LAYOUT | Contain::STYLE | Contain::PAINT;
        let for_visibility = match self.boxes.content_visibility {
            ContentVisibility::Visible => Contain::empty(),
            ContentVisibility::Auto => content,
            ContentVisibility::Hidden => content | Contain::SIZE,
        };
        self.boxes.contain | for_queries | for_visibility
    }

    /// Whether any of `transform`, `translate`, `rotate` and `scale` is set, or `offset-path`.
    pub fn has_transform(&self) -> bool {
        let own = &self.transform;
        !own.transform.is_empty()
            || self.offset.offset_path.is_some()
            || own.translate.is_some()
            || own.rotate.is_some()
            || own.scale.is_some()
    }

    /// All transforms about their origin, in the space of a reference box of this size.
    pub fn transform_matrix(&self, width: f32, height: f32) -> Matrix {
        self.transform_within(width, height, &|_| rvst_core::Rect::new(0.0, 0.0, width, height))
    }

    /// The same, given the boxes of the containing block, which an offset path lies in.
    pub fn transform_within(
        &self,
        width: f32,
        height: f32,
        outer: &dyn Fn(BoxArea) -> rvst_core::Rect,
    ) -> Matrix {
        let own = &self.transform;
        let origin = &own.transform_origin;
        let (x, y) = (origin.x.resolve(width), origin.y.resolve(height));
        let individual = [
            own.translate.clone().map(TransformFunction::Translate),
            own.rotate.map(TransformFunction::Rotate),
            own.scale.map(TransformFunction::Scale),
            self.offset_matrix((width, height), outer)
                .map(|it| TransformFunction::Matrix(it.into())),
        ];
        let functions = individual.iter().flatten().chain(own.transform.iter());
        let matrix = functions.fold(translation(x, y, origin.z), |matrix, function| {
            multiply(&matrix, &function.to_matrix(width, height))
        });
        multiply(&matrix, &translation(-x, -y, -origin.z))
    }

    /// [`Self::transform_matrix`] flattened to the plane, without perspective.
    pub fn transform_2d(&self, width: f32, height: f32) -> peniko::kurbo::Affine {
        let matrix = self.transform_matrix(width, height);
        peniko::kurbo::Affine::new([0, 1, 4, 5, 12, 13].map(|at| f64::from(matrix[at])))
    }

    /// Whether the children stay in three dimensions, which no effect on the group may prevent.
    ///
    /// <https://drafts.csswg.org/css-transforms-2/#grouping-property-values>
    #[inline]
    pub fn preserves_3d(&self) -> bool {
        let (boxes, effects) = (&self.boxes, &self.effects);
        self.transform.transform_style == TransformStyle::Preserve3d
            && (boxes.overflow_x, boxes.overflow_y) == (Overflow::Visible, Overflow::Visible)
            && effects.opacity >= 1.0
            && effects.filter.is_empty()
            && effects.backdrop_filter.is_empty()
            && effects.clip_path == ClipPath::None
            && (effects.clip.is_auto() || !boxes.position.is_out_of_flow())
            && effects.isolation != Isolation::Isolate
            && effects.mix_blend_mode == BlendMode::Normal
            && !self.has_mask()
            && !self.containment().contains(Contain::PAINT)
    }

    /// Whether a block container of this style sets its content in columns.
    pub fn has_columns(&self) -> bool {
        let own = &self.columns;
        !(own.column_count.is_auto() && own.column_width.is_auto() && own.column_height.is_auto())
    }

    /// Whether it has a `filter` or a `backdrop-filter`.
    pub fn is_filtered(&self) -> bool {
        !(self.effects.filter.is_empty() && self.effects.backdrop_filter.is_empty())
    }

    /// Whether there is a mask image.
    pub fn has_mask(&self) -> bool {
        self.mask.mask_image.iter().any(|image| *image != Image::None)
    }

    /// Whether the box is the containing block of fixed, and so of absolute, descendants.
    pub fn contains_fixed(&self) -> bool {
        const CAUSES: [&str; 7] = [
            "transform",
            "translate",
            "rotate",
            "scale",
            "perspective",
            "filter",
            "backdrop-filter",
        ];
        self.has_transform()
            || self.transform.perspective.is_some()
            || self.transform.transform_style == TransformStyle::Preserve3d
            || self.is_filtered()
            || self.containment().intersects(Contain::LAYOUT | Contain::PAINT)
            || self.will_change(&CAUSES)
    }

    /// Whether the box is the containing block of absolute descendants.
    pub fn contains_absolute(&self) -> bool {
        self.boxes.position != Position::Static || self.contains_fixed()
    }

    /// Whether the box is a stacking context. `is_item` says that it is a flex or grid item.
    pub fn is_stacking_context(&self, is_item: bool) -> bool {
        let (position, effects) = (self.boxes.position, &self.effects);
        matches!(position, Position::Fixed | Position::Sticky)
            || (!self.boxes.z_index.is_auto() && (is_item || position != Position::Static))
            || effects.opacity < 1.0
            || effects.mix_blend_mode != BlendMode::Normal
            || effects.isolation == Isolation::Isolate
// The root element, which has this name by default, is one anyway.
|| effects.view_transition_name.as_deref().is_some_and(|name| name != "root")
            || effects.clip_path != ClipPath::None
            || self.has_mask()
            || self.contains_fixed()
            || self.will_change(&["opacity", "mix-blend-mode", "isolation", "clip-path", "mask"])
    }

    fn will_change(&self, names: &[&str]) -> bool {
        self.effects.will_change.iter().any(|name| names.contains(&&**name))
    }
}
