//! The surface that a document is shown on.

use serde::{Deserialize, Serialize};

/// The user's preference between light and dark.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum ColorScheme {
    /// Dark text on a light ground.
    #[default]
    Light,
    /// Light text on a dark ground.
    Dark,
}

/// What the user has asked of every program, for their comfort.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase", default)]
pub struct Preferences {
    /// `prefers-reduced-motion: reduce`.
    pub reduced_motion: bool,
    /// `prefers-contrast: more`.
    pub more_contrast: bool,
}

/// What media queries and viewport units are resolved against.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Viewport {
    /// The width in CSS pixels.
    pub width: f32,
    /// The height in CSS pixels.
    pub height: f32,
    /// Device pixels to one CSS pixel.
    pub scale: f32,
    /// The answer to `prefers-color-scheme`.
    pub color_scheme: ColorScheme,
    /// The answers to the other `prefers-` features.
    #[serde(default)]
    pub preferences: Preferences,
}

impl Default for Viewport {
    fn default() -> Self {
        let (color_scheme, preferences) = Default::default();
        Self { width: 1024.0, height: 768.0, scale: 1.0, color_scheme, preferences }
    }
}

impl Viewport {
    /// The most device pixels along either side.
    pub const MAX_PIXELS: u32 = 16_384;

    /// The width and height in device pixels, each from one to [`Self::MAX_PIXELS`].
    pub fn pixel_size(&self) -> (u32, u32) {
        let pixels = |css: f32| ((css * self.scale).round() as u32).clamp(1, Self::MAX_PIXELS);
        (pixels(self.width), pixels(self.height))
    }
}
