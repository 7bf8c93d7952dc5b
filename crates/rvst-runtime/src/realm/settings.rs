//! What the bridge knows before its script starts.

use serde_json::json;

use super::{Content, Realm, Role};
use crate::Clock;

impl Realm {
    /// The bridge's `Settings`, as JSON.
    pub fn settings(&self) -> String {
        let (config, seed) = (&self.app.config, &self.seed);
        let clock = if seed.role.is_dialog() { Clock::Real } else { config.clock };
        // A virtual clock asks for the same output on every machine.
        let locale = (clock == Clock::Real).then(system_locale).flatten();
        let mut settings = json!({
            "realm": self.id(),
            "url": seed.url,
            "clock": clock,
            "timeOrigin": seed.time_origin,
            "waitsForTurn": clock == Clock::Virtual && self.id() > 1,
            "engine": seed.engine(),
            "platform": std::env::consts::OS,
            "locale": locale.as_deref().unwrap_or("en-US"),
            "tracing": config.trace.is_some(),
            "headless": self.app.shell.is_none(),
            "viewport": self.page.as_ref().map(|page| page.engine.viewport),
        });
        match &seed.role {
            Role::Page { window, content } => {
                settings["terminal"] = json!(window.terminal.as_ref().map(|it| it.destination));
                settings["window"] = json!({
                    "id": window.id,
                    "name": window.name(),
                    "opener": window.opener,
                    "inbox": window.inbox,
                    "hasSession": matches!(content, Content::App { session, .. } if !session.is_empty()),
                });
            }
            Role::Worker { script, .. } => {
                settings["worker"] = json!({ "isModule": script.is_module, "name": script.name, "port": script.port });
            }
        }
        settings.to_string()
    }
}

fn system_locale() -> Option<String> {
    let tag = sys_locale::get_locale()?;
    let language = tag.split('-').next()?;
    let well_formed = tag.chars().all(|each| each.is_ascii_alphanumeric() || each == '-');
    (well_formed && (2..=3).contains(&language.len())).then_some(tag)
}
