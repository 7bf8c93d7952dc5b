//! Gives keys their UI Events names, from which winit's differ in a few places only.

use rvst_core::input::{Key, Modifiers};
use winit::event::KeyEvent;
use winit::keyboard::{self, NamedKey, PhysicalKey};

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
    // Control with Alt is how Windows spells AltGr, which types.
    let is_shortcut = modifiers.meta || (modifiers.ctrl && !modifiers.alt);
    let text =
        event.text.as_deref().filter(|text| !is_shortcut && !text.contains(char::is_control));
    Key { key, code, text: text.unwrap_or("").to_owned(), repeat: event.repeat, modifiers }
}
