//! What the bridge knows before its script starts.

use rvst_protocol::{Settings, WindowSettings, WorkerSettings};

use super::{Content, Realm, Role};
use crate::Clock;

impl Realm {
    /// The bridge's `Settings`, as JSON.
    pub fn settings(&self) -> String {
        let (config, seed) = (&self.app.config, &self.seed);
        let clock = if seed.role.is_dialog() { Clock::Real } else { config.clock };
        // A virtual clock asks for the same output on every machine.
        let locale = (clock == Clock::Real).then(system_locale).flatten();
        let frame = seed.role.frame();
        let runs_app = !seed.role.is_dialog() && frame.is_none_or(|it| it.rights.runs_script);
        let mut settings = Settings {
            realm: self.id(),
            url: seed.url.clone(),
            window: None,
            frame: frame.map(crate::window::Frame::settings),
            worker: None,
            viewport: self.page.as_ref().map(|page| page.engine.viewport).unwrap_or_default(),
            clock,
            time_origin: seed.time_origin,
            waits_for_turn: clock == Clock::Virtual && self.id() > 1,
            engine: seed.engine(),
            platform: std::env::consts::OS,
            locale: locale.unwrap_or_else(|| "en-US".to_owned()),
            headless: self.app.shell.is_none(),
            terminal: None,
            tracing: config.trace.is_some(),
            has_dev_server: self.app.resources.dev_server.is_some() && runs_app,
            is_debuggable: seed.is_debuggable(),
            is_managed: seed.handle.site.is_some() && frame.is_none(),
        };
        match &seed.role {
            Role::Page { window, content } => {
                settings.terminal = window.terminal.as_ref().map(|it| it.destination);
                let has_session =
                    matches!(content, Content::App { session, .. } if !session.is_empty());
                settings.window = Some(WindowSettings {
                    id: window.id,
                    name: window.name(),
                    opener: window.opened_by.filter(|_| window.has_opener),
                    opened_by: window.opened_by,
                    inbox: window.inbox,
                    has_session,
                });
            }
            Role::Worker { script, .. } => {
                settings.is_debuggable = self.app.services.is_debuggable();
                settings.worker = Some(WorkerSettings {
                    is_module: script.is_module,
                    name: script.name.clone(),
                    port: script.port,
                    is_imported: false,
                });
            }
        }
        serde_json::json!(settings).to_string()
    }
}

fn system_locale() -> Option<String> {
    let tag = sys_locale::get_locale()?;
    let language = tag.split('-').next()?;
    let well_formed = tag.chars().all(|each| each.is_ascii_alphanumeric() || each == '-');
    (well_formed && (2..=3).contains(&language.len())).then_some(tag)
}
