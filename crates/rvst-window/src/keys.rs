//! Gives keys their UI Events names, from which winit's differ in a few places only.

use rvst_core::input::{Key, Modifiers};
use winit::event::KeyEvent;
use winit::keyboard::{self, NamedKey, PhysicalKey};
use winit::platform::modifier_supplement::KeyEventExtModifierSupplement;

pub(crate) fn describe(event: &KeyEvent, mut modifiers: Modifiers) -> Key {
    let key = match &event.logical_key {
        keyboard::Key::Character(text) => text.to_string(),
        keyboard::Key::Named(NamedKey::Space) => " ".to_owned(),
        keyboard::Key::Named(NamedKey::Super) => "Meta".to_owned(),
        keyboard::Key::Named(named) => format!("{named:?}"),
        keyboard::Key::Dead(_) => "Dead".to_owned(),
        keyboard::Key::Unidentified(_) => "Unidentified".to_owned(),
    };
    let code = match event.physical_key {
        PhysicalKey::Code(code) => format!("{code:?}").replace("Super", "Meta"),
        PhysicalKey::Unidentified(_) => String::new(),
    };
    // Platforms report a modifier's new state only after its own key event.
    let pressed = event.state.is_pressed();
    match key.as_str() {
        "Shift" => modifiers.shift = pressed,
        "Control" => modifiers.ctrl = pressed,
        "Alt" => modifiers.alt = pressed,
        "Meta" => modifiers.meta = pressed,
        _ => {}
    }
    let types = |text: &&str| !is_shortcut(event, modifiers) && !text.contains(char::is_control);
    let text = event.text.as_deref().filter(types);
    Key { key, code, text: text.unwrap_or("").to_owned(), repeat: event.repeat, modifiers }
}

/// Whether the modifiers make the key a command. Option types on macOS, and so does Control with
/// Alt on Windows, as AltGr, if the layout gives that chord a character. Linux has a key for AltGr.
fn is_shortcut(event: &KeyEvent, Modifiers { ctrl, alt, meta, .. }: Modifiers) -> bool {
    let is_alt_graph =
        || cfg!(target_os = "windows") && ctrl && alt && event.text_with_all_modifiers().is_some();
    meta || ((ctrl || (alt && !cfg!(target_os = "macos"))) && !is_alt_graph())
}
