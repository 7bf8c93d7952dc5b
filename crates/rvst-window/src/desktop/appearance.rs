//! The desktop's colour scheme on Linux, where winit does not know it and the settings portal does.

use std::sync::mpsc::{Receiver, Sender, channel};

use futures_lite::StreamExt;
use futures_lite::future::block_on;
use rvst_core::ColorScheme;
use zbus::zvariant::{OwnedValue, Value};

use super::bus;
use crate::queue::Queue;

const SETTING: (&str, &str) = ("org.freedesktop.appearance", "color-scheme");

/// Keeps the windows told of the scheme. The channel closes once the first answer is in.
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
    let tell = |value: &Value<'_>| queue.change(|to| to.color_scheme = Some(scheme_of(value)));
    block_on(async {
        let mut changes = portal.receive_signal("SettingChanged").await?;
        if let Ok(value) = portal.call::<_, _, OwnedValue>("Read", &SETTING).await {
            tell(&value);
        }
        drop(asking);
        while let Some(signal) = changes.next().await {
            let (group, key, value): (String, String, OwnedValue) = signal.body().deserialize()?;
            if (group.as_str(), key.as_str()) == SETTING {
                tell(&value);
            }
        }
        Ok(())
    })
}

fn scheme_of(value: &Value<'_>) -> ColorScheme {
    match value {
        Value::Value(inner) => scheme_of(inner),
        Value::U32(1) => ColorScheme::Dark,
        _ => ColorScheme::Light,
    }
}
