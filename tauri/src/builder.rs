//! What a window is to be. It goes on to hold what the window is, for when there is none to ask.

use tauri::utils::config::{Color, PreventOverflowConfig, WindowConfig};
use tauri::{LogicalPosition, LogicalSize, PhysicalSize, Size, Theme};
use tauri_runtime::window::{WindowBuilder, WindowBuilderBase, WindowSizeConstraints};
use tauri_runtime::{Icon, Result};

use crate::window::platform_icon;

/// A window's settings.
#[derive(Clone, Debug)]
pub struct Settings {
    pub(crate) title: String,
    pub(crate) size: LogicalSize<f64>,
    pub(crate) position: Option<LogicalPosition<f64>>,
    pub(crate) constraints: WindowSizeConstraints,
    pub(crate) center: bool,
    /// The room to leave on the screen, if the window must fit it.
    pub(crate) overflow_margin: Option<Size>,
    pub(crate) resizable: bool,
    pub(crate) maximizable: bool,
    pub(crate) minimizable: bool,
    pub(crate) closable: bool,
    pub(crate) fullscreen: bool,
    pub(crate) focused: bool,
    pub(crate) maximized: bool,
    pub(crate) minimized: bool,
    pub(crate) visible: bool,
    pub(crate) transparent: bool,
    pub(crate) decorations: bool,
    pub(crate) always_on_bottom: bool,
    pub(crate) always_on_top: bool,
    pub(crate) content_protected: bool,
    pub(crate) skip_taskbar: bool,
    pub(crate) icon: Option<Icon<'static>>,
    pub(crate) theme: Option<Theme>,
    /// The options that were given and that RVST lacks, by their names in `tauri.conf.json`.
    pub(crate) lacking: Vec<&'static str>,
}

impl Settings {
    pub(crate) fn lacks(mut self, is_wanted: bool, option: &'static str) -> Self {
        self.lacking.retain(|other| *other != option);
        self.lacking.extend(is_wanted.then_some(option));
        self
    }
}

/// Constraints with these sizes in place of theirs.
pub(crate) fn bounds(size: Option<Size>) -> [Option<tauri::PixelUnit>; 2] {
    use tauri::{LogicalUnit, PhysicalUnit};
    match size {
        Some(Size::Logical(it)) => {
            [it.width, it.height].map(|side| Some(LogicalUnit::new(side).into()))
        }
        Some(Size::Physical(it)) => {
            [it.width, it.height].map(|side| Some(PhysicalUnit::new(side as i32).into()))
        }
        None => [None; 2],
    }
}

impl WindowBuilderBase for Settings {}

impl WindowBuilder for Settings {
    fn new() -> Self {
        Self::with_config(&WindowConfig::default())
    }

    fn with_config(config: &WindowConfig) -> Self {
        let unit = |side: Option<f64>| side.map(|side| tauri::LogicalUnit::new(side).into());
        let settings = Self {
            title: config.title.clone(),
            size: LogicalSize::new(config.width, config.height),
            position: config.x.zip(config.y).map(Into::into),
            constraints: WindowSizeConstraints {
                min_width: unit(config.min_width),
                min_height: unit(config.min_height),
                max_width: unit(config.max_width),
                max_height: unit(config.max_height),
            },
            center: config.center,
            overflow_margin: match &config.prevent_overflow {
                Some(PreventOverflowConfig::Margin(it)) => {
                    Some(PhysicalSize::new(it.width, it.height).into())
                }
                Some(PreventOverflowConfig::Enable(true)) => Some(PhysicalSize::new(0, 0).into()),
                _ => None,
            },
            resizable: config.resizable,
            maximizable: config.maximizable,
            minimizable: config.minimizable,
            closable: config.closable,
            fullscreen: config.fullscreen,
            focused: config.focus,
            maximized: config.maximized,
            minimized: false,
            visible: config.visible,
            transparent: config.transparent,
            decorations: config.decorations,
            always_on_bottom: config.always_on_bottom,
            always_on_top: config.always_on_top,
            content_protected: config.content_protected,
            skip_taskbar: config.skip_taskbar,
            icon: None,
            theme: config.theme,
            lacking: Vec::new(),
        };
        let has_own_bar =
            config.title_bar_style != tauri::TitleBarStyle::Visible || config.hidden_title;
        settings
            .focusable(config.focusable)
            .visible_on_all_workspaces(config.visible_on_all_workspaces)
            .lacks(config.background_color.is_some(), "backgroundColor")
            .lacks(cfg!(target_os = "macos") && has_own_bar, "titleBarStyle")
    }

    fn center(self) -> Self {
        Self { center: true, ..self }
    }

    fn position(self, x: f64, y: f64) -> Self {
        Self { position: Some((x, y).into()), ..self }
    }

    fn inner_size(self, width: f64, height: f64) -> Self {
        Self { size: (width, height).into(), ..self }
    }

    fn min_inner_size(mut self, width: f64, height: f64) -> Self {
        [self.constraints.min_width, self.constraints.min_height] =
            bounds(Some(LogicalSize::new(width, height).into()));
        self
    }

    fn max_inner_size(mut self, width: f64, height: f64) -> Self {
        [self.constraints.max_width, self.constraints.max_height] =
            bounds(Some(LogicalSize::new(width, height).into()));
        self
    }

    fn inner_size_constraints(self, constraints: WindowSizeConstraints) -> Self {
        Self { constraints, ..self }
    }

    fn prevent_overflow(self) -> Self {
        self.prevent_overflow_with_margin(PhysicalSize::new(0, 0).into())
    }

    fn prevent_overflow_with_margin(self, margin: Size) -> Self {
        Self { overflow_margin: Some(margin), ..self }
    }

    fn title<S: Into<String>>(self, title: S) -> Self {
        Self { title: title.into(), ..self }
    }

    fn resizable(self, resizable: bool) -> Self {
        Self { resizable, ..self }
    }

    fn maximizable(self, maximizable: bool) -> Self {
        Self { maximizable, ..self }
    }

    fn minimizable(self, minimizable: bool) -> Self {
        Self { minimizable, ..self }
    }

    fn closable(self, closable: bool) -> Self {
        Self { closable, ..self }
    }

    fn fullscreen(self, fullscreen: bool) -> Self {
        Self { fullscreen, ..self }
    }

    fn focused(self, focused: bool) -> Self {
        Self { focused, ..self }
    }

    fn maximized(self, maximized: bool) -> Self {
        Self { maximized, ..self }
    }

    fn visible(self, visible: bool) -> Self {
        Self { visible, ..self }
    }

    fn transparent(self, transparent: bool) -> Self {
        Self { transparent, ..self }
    }

    fn decorations(self, decorations: bool) -> Self {
        Self { decorations, ..self }
    }

    fn always_on_bottom(self, always_on_bottom: bool) -> Self {
        Self { always_on_bottom, ..self }
    }

    fn always_on_top(self, always_on_top: bool) -> Self {
        Self { always_on_top, ..self }
    }

    fn content_protected(self, content_protected: bool) -> Self {
        Self { content_protected, ..self }
    }

    fn skip_taskbar(self, skip_taskbar: bool) -> Self {
        Self { skip_taskbar, ..self }
    }

    fn icon(self, icon: Icon) -> Result<Self> {
        platform_icon(&icon)?;
        Ok(Self { icon: Some(icon.into_owned()), ..self })
    }

    fn has_icon(&self) -> bool {
        self.icon.is_some()
    }

    fn theme(self, theme: Option<Theme>) -> Self {
        Self { theme, ..self }
    }

    fn get_theme(&self) -> Option<Theme> {
        self.theme
    }

    fn focusable(self, focusable: bool) -> Self {
        self.lacks(!focusable, "focusable")
    }

    fn visible_on_all_workspaces(self, is_visible: bool) -> Self {
        self.lacks(is_visible, "visibleOnAllWorkspaces")
    }

    fn background_color(self, _: Color) -> Self {
        self.lacks(true, "backgroundColor")
    }

    fn shadow(self, has_shadow: bool) -> Self {
        self.lacks(!has_shadow, "shadow")
    }

    fn window_classname<S: Into<String>>(self, _: S) -> Self {
        self.lacks(cfg!(windows), "windowClassname")
    }

    fn no_redirection_bitmap(self, has_none: bool) -> Self {
        self.lacks(cfg!(windows) && has_none, "noRedirectionBitmap")
    }

    #[cfg(target_os = "linux")]
    fn transient_for(self, _: *mut std::ffi::c_void) -> Self {
        self.lacks(true, "parent")
    }

    #[cfg(windows)]
    fn owner(self, _: windows::Win32::Foundation::HWND) -> Self {
        self.lacks(true, "parent")
    }

    #[cfg(windows)]
    fn parent(self, _: windows::Win32::Foundation::HWND) -> Self {
        self.lacks(true, "parent")
    }

    #[cfg(windows)]
    fn drag_and_drop(self, is_enabled: bool) -> Self {
        self.lacks(!is_enabled, "dragAndDrop")
    }

    #[cfg(target_os = "macos")]
    fn parent(self, _: *mut std::ffi::c_void) -> Self {
        self.lacks(true, "parent")
    }

    #[cfg(target_os = "macos")]
    fn title_bar_style(self, style: tauri::TitleBarStyle) -> Self {
        self.lacks(style != tauri::TitleBarStyle::Visible, "titleBarStyle")
    }

    #[cfg(target_os = "macos")]
    fn traffic_light_position<P: Into<tauri::Position>>(self, _: P) -> Self {
        self.lacks(true, "trafficLightPosition")
    }

    #[cfg(target_os = "macos")]
    fn hidden_title(self, is_hidden: bool) -> Self {
        self.lacks(is_hidden, "hiddenTitle")
    }

    #[cfg(target_os = "macos")]
    fn tabbing_identifier(self, _: &str) -> Self {
        self.lacks(true, "tabbingIdentifier")
    }
}
