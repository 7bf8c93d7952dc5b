//! X11's numbers and names for keys, which Wayland's desktops use too.

/// Each key's name in `KeyboardEvent`, its keysym, and that keysym's name.
const NAMED: [(&str, u32, &str); 23] = [
    (" ", 0x20, "space"),
    ("Backspace", 0xff08, "BackSpace"),
    ("Tab", 0xff09, "Tab"),
    ("Enter", 0xff0d, "Return"),
    ("Escape", 0xff1b, "Escape"),
    ("Home", 0xff50, "Home"),
    ("ArrowLeft", 0xff51, "Left"),
    ("ArrowUp", 0xff52, "Up"),
    ("ArrowRight", 0xff53, "Right"),
    ("ArrowDown", 0xff54, "Down"),
    ("PageUp", 0xff55, "Page_Up"),
    ("PageDown", 0xff56, "Page_Down"),
    ("End", 0xff57, "End"),
    ("PrintScreen", 0xff61, "Print"),
    ("Insert", 0xff63, "Insert"),
    ("Delete", 0xffff, "Delete"),
    ("AudioVolumeDown", 0x1008_ff11, "XF86AudioLowerVolume"),
    ("AudioVolumeMute", 0x1008_ff12, "XF86AudioMute"),
    ("AudioVolumeUp", 0x1008_ff13, "XF86AudioRaiseVolume"),
    ("MediaPlayPause", 0x1008_ff14, "XF86AudioPlay"),
    ("MediaStop", 0x1008_ff15, "XF86AudioStop"),
    ("MediaTrackPrevious", 0x1008_ff16, "XF86AudioPrev"),
    ("MediaTrackNext", 0x1008_ff17, "XF86AudioNext"),
];
const F1: u32 = 0xffbe;

/// A key's keysym and its name.
pub(super) fn keysym_of(key: &str) -> Option<(u32, String)> {
    if let Some(&(_, keysym, name)) = NAMED.iter().find(|named| named.0 == key) {
        return Some((keysym, name.to_owned()));
    }
    if let Some(number @ 1..=24) = key.strip_prefix('F').and_then(|it| it.parse::<u32>().ok()) {
        return Some((F1 + number - 1, key.to_owned()));
    }
    let letter = key.parse::<char>().ok()?;
    let keysym = u32::from(letter) | if letter > '\u{ff}' { 0x100_0000 } else { 0 };
    let by_number = || format!("U{:04X}", u32::from(letter));
    Some((keysym, if letter.is_ascii_alphanumeric() { key.to_owned() } else { by_number() }))
}
