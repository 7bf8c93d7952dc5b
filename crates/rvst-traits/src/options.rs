//! How a window starts out.

use serde::Deserialize;

/// What draws the pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Renderer {
    /// A hardware GPU if there is one, else the CPU.
    #[default]
    Auto,
    /// Any GPU adapter, even an emulated one.
    Gpu,
    /// The CPU.
    Cpu,
}

/// The `window` section of an app's manifest. Sizes are CSS pixels.
#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase", default)]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct WindowOptions {
    pub title: Option<String>,
    pub width: f32,
    pub height: f32,
    pub min_width: f32,
    pub min_height: f32,
    pub resizable: bool,
    pub decorations: bool,
    pub transparent: bool,
    /// Whether it shows the application's menu, if it has a frame.
    pub menu_bar: bool,
    /// Whether it opens where the user left it.
    pub remember: bool,
    /// Where that was.
    #[serde(skip)]
    pub placement: Option<crate::Placement>,
    /// The frame's corner, if the app has chosen one.
    #[serde(skip)]
    pub position: Option<(f32, f32)>,
    /// For a dialog: the window that it stands over.
    #[serde(skip)]
    pub owner: Option<crate::WindowId>,
    /// An image file.
    #[serde(skip)]
    pub icon: Option<Vec<u8>>,
    /// The name under which the desktop groups the app's windows and finds its icon.
    #[serde(skip)]
    pub app_id: String,
    /// Replaces the display's scale factor.
    #[serde(skip)]
    pub scale: Option<f32>,
    /// Replaces the system's colour scheme.
    #[serde(skip)]
    pub color_scheme: Option<rvst_core::ColorScheme>,
    #[serde(skip)]
    pub renderer: Renderer,
    /// Whether a framework manages it, which then shows it and gives macOS its menu.
    #[serde(skip)]
    pub is_managed: bool,
}

impl WindowOptions {
    /// What the title bar says until the page has a title.
    pub fn shown_title(&self) -> &str {
        self.title.as_deref().unwrap_or("RVST")
    }
}

impl Default for WindowOptions {
    fn default() -> Self {
        Self {
            title: None,
            width: 1024.0,
            height: 768.0,
            min_width: 1.0,
            min_height: 1.0,
            resizable: true,
            decorations: true,
            transparent: false,
            menu_bar: true,
            remember: true,
            placement: None,
            position: None,
            owner: None,
            icon: None,
            app_id: String::new(),
            scale: None,
            color_scheme: None,
            renderer: Renderer::Auto,
            is_managed: false,
        }
    }
}
