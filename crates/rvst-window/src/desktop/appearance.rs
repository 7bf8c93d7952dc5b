//! The desktop's colour scheme and the user's preferences on Linux, from the settings portal.

use std::sync::mpsc::{Receiver, Sender, channel};

use futures_lite::StreamExt;
use futures_lite::future::block_on;
use rvst_core::{ColorScheme, Preferences};
use zbus::zvariant::{OwnedValue, Value};

use super::bus;
use crate::queue::Queue;

/// The portal's own three, and what desktops had before the last two of those.
const SETTINGS: [(&str, &str); 6] = [
    ("org.freedesktop.appearance", "color-scheme"),
    ("org.freedesktop.appearance", "contrast"),
    ("org.freedesktop.appearance", "reduced-motion"),
    ("org.gnome.desktop.a11y.interface", "high-contrast"),
    ("org.gnome.desktop.interface", "enable-animations"),
    ("org.kde.kdeglobals.KDE", "AnimationDurationFactor"),
];

/// Keeps the windows told. The channel closes once the first answers are in.
pub(crate) fn watch(queue: Queue) -> Receiver<()> {
    let (asking, answered) = channel();
    if bus::may_exist() {
        // A desktop with no portal has no preference.
        std::thread::spawn(move || drop(follow(&queue, asking)));
    }
    answered
}

fn follow(queue: &Queue, asking: Sender<()>) -> zbus::Result<()> {
    let portal = bus::portal("org.freedesktop.portal.Settings")?;
    let mut values = [None; SETTINGS.len()];
    let mut tell = |at: usize, value: &Value<'_>| {
        values[at] = number_in(value);
        let [scheme, contrast, reduced, high_contrast, animations, duration] = values;
        queue.change(|to| {
            to.color_scheme =
                scheme.map(|it| if it == 1.0 { ColorScheme::Dark } else { ColorScheme::Light });
            to.preferences = Preferences {
                reduced_motion: reduced == Some(1.0) || [animations, duration].contains(&Some(0.0)),
                more_contrast: [contrast, high_contrast].contains(&Some(1.0)),
            };
        });
    };
    block_on(async {
        let mut changes = portal.receive_signal("SettingChanged").await?;
        for (at, setting) in SETTINGS.iter().enumerate() {
            if let Ok(value) = portal.call::<_, _, OwnedValue>("Read", setting).await {
                tell(at, &value);
            }
        }
        drop(asking);
        while let Some(signal) = changes.next().await {
            let (group, key, value): (String, String, OwnedValue) = signal.body().deserialize()?;
            if let Some(at) = SETTINGS.iter().position(|&it| it == (&*group, &*key)) {
                tell(at, &value);
            }
        }
        Ok(())
    })
}

fn number_in(value: &Value<'_>) -> Option<f64> {
    match value {
        Value::Value(inner) => number_in(inner),
        Value::U32(number) => Some((*number).into()),
        Value::Bool(flag) => Some(u8::from(*flag).into()),
        Value::Str(text) => text.parse().ok(),
        _ => None,
    }
}
