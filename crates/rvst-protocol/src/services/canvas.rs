//! The 2D canvas.

use serde::{Deserialize, Serialize};

use crate::Bytes;
use crate::service::service;

service! {
    /// Draws on canvases, which script holds by the handles of `Media`.
    Canvas {
        /// Makes a blank canvas in place of any that the handle had.
        numbers reset(handle: u32, width: u32, height: u32);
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
    /// For all drawings from here on.
    State(Box<CanvasState>),
    /// For the next drawing, which has no colour.
    Paint(CanvasPaint),
    /// A path's steps, and whether its rule is even-odd.
    Clip(Steps, bool),
    /// Keeps only this many clips.
    Unclip(usize),
    /// The text, where it goes, how wide it may be, and whether it is stroked.
    Text(String, [f64; 2], Option<f64>, bool),
    /// A handle, where all of it would go, and the part of that to draw.
    Image(u32, [f64; 4], [f64; 4]),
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

/// The context's fields, already checked, less those that each drawing carries.
#[derive(Default, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the fields carry their names in the canvas API")]
pub struct CanvasState {
    pub font: String,
    pub text_align: String,
    pub text_baseline: String,
    pub direction: String,
    pub letter_spacing: String,
    pub word_spacing: String,
    pub font_kerning: String,
    pub filter: String,
    pub image_smoothing_enabled: bool,
    pub global_composite_operation: String,
    pub line_cap: String,
    pub line_join: String,
    pub miter_limit: f64,
    pub line_dash: Vec<f64>,
    pub line_dash_offset: f64,
    pub shadow_color: Rgba,
    pub shadow_blur: f32,
    pub shadow_offset_x: f32,
    pub shadow_offset_y: f32,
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
