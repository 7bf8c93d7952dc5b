//! The 2D canvas.

use serde::{Deserialize, Serialize};

use crate::Bytes;
use crate::service::service;

service! {
    /// Draws on canvases, which script holds by the handles of `Media`.
    Canvas {
        /// Makes a blank canvas in place of any that the handle had. Answers false if it is too large.
        numbers reset(handle: u32, width: u32, height: u32) -> bool;
        /// Makes a canvas the placeholder of one in any realm, and answers the number of their link.
        numbers link(handle: u32) -> u32;
        /// Sends what has changed on a canvas to its placeholder.
        numbers commit(handle: u32, link: u32);
        /// Draws a batch, which is doubles. Its drawings of the described kind take from the list.
        json draw(handle: u32, described: Vec<Described>) with batch;
        /// Answers straight RGBA bytes.
        json read(handle: u32, x: i32, y: i32, width: u32, height: u32) -> Bytes;
        /// Takes straight RGBA bytes.
        json write(handle: u32, x: i32, y: i32, width: u16, height: u16) with pixels;
        /// Answers a PNG file, or with a quality a JPEG file. Empty if the canvas has no pixels.
        json encode(handle: u32, quality: Option<u8>) -> Bytes;
        /// Reads a CSS colour.
        json color(text: String) -> Option<Rgba>;
        /// Whether the text is a value of the `font` property.
        json is_font(text: String) -> bool;
        /// Measures one line of text.
        json measure(state: CanvasState, text: String) -> TextMetrics;
        /// Whether a point is inside a path.
        json fill_contains(steps: Steps, evenodd: bool, x: f64, y: f64) -> bool;
        /// Whether a point is on a path's outline.
        json stroke_contains(steps: Steps, width: f64, x: f64, y: f64) -> bool;
    }
}

/// Red, green, blue and straight alpha.
pub type Rgba = [u8; 4];

/// The numbers of a path. JSON has null for one that is not finite.
pub type Steps = Vec<Option<f64>>;

/// The rarer commands, which come as JSON beside the numbers of a batch.
#[derive(Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Described {
    /// Changes for all drawings from here on.
    State(Vec<CanvasSetting>),
    /// For the next drawing, which has no colour.
    Paint(CanvasPaint),
    /// For the next drawing, which is of text.
    Text(String),
}

/// What a shape is filled or stroked with.
#[derive(Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum CanvasPaint {
    /// One colour.
    Color(Rgba),
    /// Four numbers for a linear gradient, six for a radial one and three for a conic one.
    Gradient(Vec<f64>, Vec<(f32, Rgba)>),
    /// A handle, whether it repeats, and its matrix.
    Pattern(u32, bool, [f64; 6]),
}

impl Default for CanvasPaint {
    fn default() -> Self {
        Self::Color([0, 0, 0, 255])
    }
}

macro_rules! state {
    ($($setting:ident($field:ident: $kind:ty),)*) => {
        /// The context's fields, already checked, less those that each drawing carries.
        #[derive(Default, Deserialize)]
        #[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
        #[serde(rename_all = "camelCase")]
        #[allow(missing_docs, reason = "the fields carry their names in the canvas API")]
        pub struct CanvasState {
            $(pub $field: $kind,)*
        }

        /// A new value for one field of the state.
        #[derive(Deserialize)]
        #[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
        #[serde(rename_all = "camelCase")]
        #[allow(missing_docs, reason = "the variants carry their names in the canvas API")]
        pub enum CanvasSetting {
            $($setting($kind),)*
        }

        impl CanvasState {
            /// Changes one field.
            pub fn set(&mut self, setting: CanvasSetting) {
                match setting {
                    $(CanvasSetting::$setting(value) => self.$field = value,)*
                }
            }
        }
    };
}

state! {
    Font(font: String),
    TextAlign(text_align: String),
    TextBaseline(text_baseline: String),
    Direction(direction: String),
    LetterSpacing(letter_spacing: String),
    WordSpacing(word_spacing: String),
    FontKerning(font_kerning: String),
    Filter(filter: String),
    ImageSmoothingEnabled(image_smoothing_enabled: bool),
    GlobalCompositeOperation(global_composite_operation: String),
    LineCap(line_cap: String),
    LineJoin(line_join: String),
    MiterLimit(miter_limit: f64),
    LineDash(line_dash: Vec<f64>),
    LineDashOffset(line_dash_offset: f64),
    ShadowColor(shadow_color: Rgba),
    ShadowBlur(shadow_blur: f32),
    ShadowOffsetX(shadow_offset_x: f32),
    ShadowOffsetY(shadow_offset_y: f32),
}

/// The measures of a line of text, from the point that its alignment and baseline give it.
#[derive(Default, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the fields carry their names in the canvas API")]
pub struct TextMetrics {
    pub width: f64,
    pub font_bounding_box_ascent: f64,
    pub font_bounding_box_descent: f64,
    pub actual_bounding_box_ascent: f64,
    pub actual_bounding_box_descent: f64,
    pub actual_bounding_box_left: f64,
    pub actual_bounding_box_right: f64,
    pub hanging_baseline: f64,
    pub alphabetic_baseline: f64,
    pub ideographic_baseline: f64,
}
