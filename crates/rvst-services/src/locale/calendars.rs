//! Dates in calendars other than the Gregorian.

use icu_calendar::cal::hijri::{TabularAlgorithmEpoch, TabularAlgorithmLeapYears};
use icu_calendar::cal::{Buddhist, Hebrew, Hijri, Japanese, Persian};
use icu_calendar::types::{EraYear, RataDie};
use rvst_protocol::services::locale::{Calendar, CalendarDate as Date};

const UNIX_EPOCH: i64 = 719_163;
/// CLDR numbers them from this.
const MEIJI: usize = 232;
const JAPANESE_ERAS: [&str; 5] = ["meiji", "taisho", "showa", "heisei", "reiwa"];

pub(super) fn date(calendar: Calendar, days: i64) -> Date {
    let day = RataDie::new(UNIX_EPOCH + days);
    let tabular = |epoch| Hijri::new_tabular(TabularAlgorithmLeapYears::TypeII, epoch);
    match calendar {
        Calendar::Buddhist => date_in(Buddhist, day).0,
        Calendar::Persian => date_in(Persian, day).0,
        Calendar::IslamicCivil => date_in(tabular(TabularAlgorithmEpoch::Friday), day).0,
        Calendar::IslamicTbla => date_in(tabular(TabularAlgorithmEpoch::Thursday), day).0,
        Calendar::Islamic | Calendar::IslamicUmalqura => date_in(Hijri::new_umm_al_qura(), day).0,
        Calendar::Hebrew => {
            // The sixth month is there only in leap years, and the seventh has another name then.
            let (date, own) = date_in(Hebrew, day);
            let month_key = match (own.is_in_leap_year(), date.month) {
                (true, 7) => Some("7-leap".to_owned()),
                (false, month @ 6..) => Some((month + 1).to_string()),
                _ => None,
            };
            Date { month_key, ..date }
        }
        Calendar::Japanese => {
            let (date, own) = date_in(Japanese::new(), day);
            let EraYear { era, year, .. } = own.era_year();
            let modern = JAPANESE_ERAS.iter().position(|name| *name == era.as_str());
            Date { era: modern.map_or(usize::from(era == "ce"), |at| MEIJI + at), year, ..date }
        }
    }
}

fn date_in<C>(calendar: C, day: RataDie) -> (Date, icu_calendar::Date<C>)
where
    C: icu_calendar::Calendar<Year = EraYear>,
{
    let own = icu_calendar::Date::from_rata_die(day, calendar);
    let (year, month, day) =
        (own.era_year().extended_year, own.month().ordinal, own.day_of_month().0);
    (Date { era: 0, year, month, month_key: None, day }, own)
}
