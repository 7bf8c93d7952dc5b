//! What `Intl` and `Date` need of the system and of ICU4X, on script engines that have no ICU.

mod calendars;
mod collation;
mod zones;

use std::sync::Arc;

use rvst_protocol::services::locale::{
    self as protocol, Calendar, CalendarDate, CollatorDefaults, CollatorOptions, ZoneSpan,
};
use rvst_protocol::{Error, Result, ServiceId};

use self::collation::Collators;
use crate::{Client, Connection, Service};

/// Knows the user's locale, time zones, calendars and the order of text.
pub struct Locale;

impl Service for Locale {
    fn id(&self) -> ServiceId {
        ServiceId::Locale
    }

    fn connect(self: Arc<Self>, _: Arc<dyn Client>) -> Connection {
        let mut server = Server::default();
        Box::new(move |call| protocol::dispatch(&mut server, call))
    }
}

#[derive(Default)]
struct Server {
    collators: Collators,
}

impl protocol::Locale for Server {
    fn user_locale(&mut self) -> Result<Option<String>> {
        Ok(default_locale())
    }

    fn time_zone(&mut self) -> Result<Option<String>> {
        Ok(zones::system_name())
    }

    fn find_zone(&mut self, name: String) -> Result<Option<String>> {
        Ok(zones::find(&name))
    }

    fn span(&mut self, zone: Option<String>, time: f64) -> Result<ZoneSpan> {
        zones::span(zone.as_deref(), time).map_err(Error::failed)
    }

    fn date_in(&mut self, calendar: Calendar, days: i64) -> Result<CalendarDate> {
        Ok(calendars::date(calendar, days))
    }

    fn collator(&mut self, options: CollatorOptions) -> Result<CollatorDefaults> {
        self.collators.defaults(options).map_err(Error::failed)
    }

    fn sort_key(&mut self, text: String, options: CollatorOptions) -> Result<String> {
        self.collators.sort_key(&text, options).map_err(Error::failed)
    }
}

/// Chooses as Node does, which passes over `LANGUAGE`: that is for translations alone.
fn default_locale() -> Option<String> {
    if !cfg!(unix) {
        return sys_locale::get_locale();
    }
    let variable = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
    match ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().find_map(variable) {
        Some(name) => {
            Some(name.split(['.', '@']).next()?.replace('_', "-")).filter(|it| it != "POSIX")
        }
        None => cfg!(target_os = "macos").then(sys_locale::get_locale)?,
    }
}
