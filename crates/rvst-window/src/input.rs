//! Turns winit's input events into ours.

use std::time::{Duration, Instant};

use rvst_core::input::{InputEvent, Modifiers, TouchPhase};
use winit::dpi::PhysicalPosition;
use winit::event::{self, ElementState, Ime, MouseButton, MouseScrollDelta, WindowEvent};

use crate::keys;

const DOUBLE_CLICK_TIME: Duration = Duration::from_millis(500);
const DOUBLE_CLICK_DISTANCE: f32 = 4.0;
/// What Chromium scrolls for one notch of a wheel.
const NOTCH_PIXELS: f32 = 120.0;

struct Press {
    at: Instant,
    position: (f32, f32),
    button: u8,
    clicks: u32,
    is_down: bool,
}

/// What winit reports once and later events need.
#[derive(Default)]
pub(crate) struct InputState {
    pub(crate) position: (f32, f32),
    modifiers: Modifiers,
    primary_down: bool,
    /// On macOS a click with Control is a right click, until its button comes up.
    is_control_click: bool,
    last_press: Option<Press>,
}

impl InputState {
    pub(crate) fn is_primary_down(&self) -> bool {
        self.primary_down
    }

    /// Ends a press that the window manager has taken over, and whose release it keeps.
    pub(crate) fn surrender_primary(&mut self) -> InputEvent {
        self.primary_down = false;
        let ((x, y), modifiers) = (self.position, self.modifiers);
        let clicks = self.last_press.as_ref().map_or(1, |last| last.clicks);
        InputEvent::MouseUp { x, y, button: 0, clicks, modifiers }
    }

    /// The same, for whichever button went down last.
    #[cfg(not(target_os = "linux"))]
    pub(crate) fn surrender_buttons(&mut self) -> Option<InputEvent> {
        let ((x, y), modifiers) = (self.position, self.modifiers);
        let Press { button, clicks, .. } = self.last_press.take().filter(|it| it.is_down)?;
        self.primary_down = false;
        Some(InputEvent::MouseUp { x, y, button, clicks, modifiers })
    }

    /// As in Chromium, a page hears a pinch as the wheel with Control held.
    pub(crate) fn pinch(&self, factor: f64) -> InputEvent {
        let ((x, y), modifiers) = (self.position, Modifiers { ctrl: true, ..self.modifiers });
        let delta_y = Some(-100.0 * factor.ln() as f32).filter(|it| it.is_finite()).unwrap_or(0.0);
        InputEvent::Wheel { x, y, delta_x: 0.0, delta_y, modifiers }
    }

    pub(crate) fn translate(&mut self, event: WindowEvent, scale: f32) -> Option<InputEvent> {
        let css = |at: PhysicalPosition<f64>| (at.x as f32 / scale, at.y as f32 / scale);
        let ((x, y), modifiers) = (self.position, self.modifiers);
        Some(match event {
            WindowEvent::ModifiersChanged(changed) => {
                let held = changed.state();
                let (shift, ctrl) = (held.shift_key(), held.control_key());
                self.modifiers =
                    Modifiers { shift, ctrl, alt: held.alt_key(), meta: held.super_key() };
                return None;
            }
            WindowEvent::CursorMoved { position, .. } => {
                self.position = css(position);
                InputEvent::MouseMove { x: self.position.0, y: self.position.1, modifiers }
            }
            WindowEvent::CursorLeft { .. } => InputEvent::MouseLeave,
            WindowEvent::MouseInput { state, button, .. } => self.button(state, button)?,
            // macOS and Windows go on scrolling by themselves.
            WindowEvent::MouseWheel { phase: event::TouchPhase::Ended, .. }
                if cfg!(target_os = "linux") =>
            {
                InputEvent::WheelEnd
            }
            WindowEvent::PinchGesture { delta, .. } => self.pinch(1.0 + delta),
            WindowEvent::MouseWheel { delta, .. } => {
                let (right, down) = match delta {
                    MouseScrollDelta::LineDelta(x, y) => (x * NOTCH_PIXELS, y * NOTCH_PIXELS),
                    MouseScrollDelta::PixelDelta(by) => css(by),
                };
                InputEvent::Wheel { x, y, delta_x: -right, delta_y: -down, modifiers }
            }
            WindowEvent::Touch(touch) => {
                let phase = match touch.phase {
                    event::TouchPhase::Started => TouchPhase::Start,
                    event::TouchPhase::Moved => TouchPhase::Move,
                    event::TouchPhase::Ended => TouchPhase::End,
                    event::TouchPhase::Cancelled => TouchPhase::Cancel,
                };
                let (x, y) = css(touch.location);
                InputEvent::Touch { phase, id: touch.id as u32, x, y }
            }
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } => match event.state {
                ElementState::Pressed => InputEvent::KeyDown(keys::describe(&event, modifiers)),
                ElementState::Released => InputEvent::KeyUp(keys::describe(&event, modifiers)),
            },
            WindowEvent::Ime(Ime::Preedit(text, cursor)) => {
                let before = cursor.and_then(|(_, end)| text.get(..end)).unwrap_or(&text);
                let cursor = before.encode_utf16().count() as u32;
                InputEvent::ImePreedit { text, cursor }
            }
            WindowEvent::Ime(Ime::Commit(text)) => InputEvent::ImeCommit { text },
            _ => return None,
        })
    }

    fn button(&mut self, state: ElementState, button: MouseButton) -> Option<InputEvent> {
        let ((x, y), modifiers) = (self.position, self.modifiers);
        if button == MouseButton::Left && state.is_pressed() {
            self.is_control_click = cfg!(target_os = "macos") && modifiers.ctrl;
        }
        let button = match button {
            MouseButton::Left if self.is_control_click => 2,
            MouseButton::Left => 0,
            MouseButton::Middle => 1,
            MouseButton::Right => 2,
            MouseButton::Back => 3,
            MouseButton::Forward => 4,
            MouseButton::Other(_) => return None,
        };
        if button == 0 {
            let was_down = std::mem::replace(&mut self.primary_down, state.is_pressed());
            if !was_down && !state.is_pressed() {
                return None;
            }
        }
        let last = self.last_press.as_ref().filter(|last| last.button == button);
        if state == ElementState::Released {
            let clicks = last.map_or(1, |last| last.clicks);
            self.last_press.iter_mut().for_each(|last| last.is_down = false);
            return Some(InputEvent::MouseUp { x, y, button, clicks, modifiers });
        }
        let repeats = last.filter(|last| {
            let distance = (last.position.0 - x).hypot(last.position.1 - y);
            last.at.elapsed() < DOUBLE_CLICK_TIME && distance <= DOUBLE_CLICK_DISTANCE
        });
        let clicks = repeats.map_or(1, |last| last.clicks + 1);
        self.last_press =
            Some(Press { at: Instant::now(), position: (x, y), button, clicks, is_down: true });
        Some(InputEvent::MouseDown { x, y, button, clicks, modifiers })
    }
}
