//! When each animation is active, and how far it has come. Times are seconds.
//!
//! <https://www.w3.org/TR/smil-animation/#TimingAndRealWorldClockTime>

use rvst_tree::Element;

/// How many intervals may begin between two frames. Past this, animations start again from now.
const MAX_CATCH_UP: usize = 10_000;

/// How far an animation has come.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub begin: f64,
    /// From zero to one.
    pub progress: f64,
    pub iteration: f64,
}

/// An entry of `begin` that counts from another animation.
struct Follower {
    follower: usize,
    from_end: bool,
    offset: f64,
}

#[derive(Default)]
struct Timing {
    duration: f64,
    active_duration: f64,
    ends: Vec<f64>,
    /// Whether `end` lists only times, so that it cannot begin after the last.
    must_end: bool,
    freezes: bool,
    is_constant: bool,
    restart: String,
    /// The times at which it is yet to begin.
    begins: Vec<f64>,
    /// The latest interval that has begun.
    interval: Option<(f64, f64)>,
    followers: Vec<Follower>,
}

#[derive(Default)]
pub(super) struct Clock(Vec<Timing>);

/// <https://svgwg.org/specs/animations/#ClockValueSyntax>
fn seconds(text: &str) -> Option<f64> {
    let text: String = text.split_whitespace().collect();
    let units = [("ms", 0.001), ("s", 1.0), ("min", 60.0), ("h", 3600.0), ("", 1.0)];
    let (rest, unit) =
        units.iter().find_map(|(name, unit)| Some((text.strip_suffix(name)?, unit)))?;
    let (rest, sign) = rest.strip_prefix('-').map_or((rest, 1.0), |rest| (rest, -1.0));
    let sum =
        rest.split(':').try_fold(0.0, |sum, part| Some(sum * 60.0 + part.parse::<f64>().ok()?))?;
    Some(sum * unit * sign).filter(|seconds| seconds.is_finite())
}

impl Timing {
    fn new(element: &Element) -> Self {
        let text = |name| element.attribute_named(name).map(str::trim);
        let positive = |name, read: fn(&str) -> Option<f64>| match text(name)? {
            "indefinite" => Some(f64::INFINITY),
            given => read(given).filter(|&it| it > 0.0),
        };
        let duration = positive("dur", seconds).unwrap_or(f64::INFINITY);
        let repeated = positive("repeatCount", |it| it.parse().ok()).map(|count| count * duration);
        let active = repeated.into_iter().chain(positive("repeatDur", seconds)).reduce(f64::min);
        let times = |list: &str| list.split(';').filter_map(seconds).collect();
        Self {
            duration,
            active_duration: active
                .unwrap_or(duration)
                .min(positive("max", seconds).unwrap_or(f64::INFINITY)),
            ends: times(text("end").unwrap_or_default()),
            must_end: text("end")
                .is_some_and(|list| list.split(';').all(|it| seconds(it).is_some())),
            freezes: text("fill") == Some("freeze"),
            is_constant: &*element.name == "set" || duration.is_infinite(),
            restart: text("restart").unwrap_or_default().into(),
            begins: times(text("begin").unwrap_or("0")),
            ..Self::default()
        }
    }

    fn next_begin(&self) -> Option<f64> {
        self.begins.iter().copied().reduce(f64::min)
    }

    /// Begins an interval and gives its end, unless it may not restart.
    fn begin(&mut self, begin: f64) -> Option<f64> {
        self.begins.retain(|&other| other > begin);
        let is_refused = self.interval.is_some_and(|(last, end)| {
            begin <= last
                || self.restart == "never"
                || (self.restart == "whenNotActive" && begin < end)
        });
        let cut = self.ends.iter().copied().filter(|&end| end > begin).reduce(f64::min);
        if is_refused || (cut.is_none() && self.must_end) {
            return None;
        }
        let end = (begin + self.active_duration).min(cut.unwrap_or(f64::INFINITY));
        self.interval = Some((begin, end));
        Some(end)
    }
}

impl Clock {
    pub fn new(elements: &[&Element]) -> Self {
        let mut timings: Vec<_> = elements.iter().map(|element| Timing::new(element)).collect();
        let by_id: rustc_hash::FxHashMap<&str, usize> = elements
            .iter()
            .zip(0..)
            .filter_map(|(it, index)| Some((it.id.as_deref()?, index)))
            .collect();
        for (follower, element) in elements.iter().enumerate() {
            for entry in element.attribute_named("begin").unwrap_or_default().split(';') {
                let ends = entry.split_once(".end").map(|parts| (parts, true));
                if let Some(((id, rest), from_end)) =
                    ends.or(entry.split_once(".begin").map(|it| (it, false)))
                    && let Some(&leader) = by_id.get(&*id.trim().replace('\\', ""))
                    && let Some(offset) =
                        if rest.trim().is_empty() { Some(0.0) } else { seconds(rest) }
                {
                    timings[leader].followers.push(Follower { follower, from_end, offset });
                }
            }
        }
        Self(timings)
    }

    /// Adds a time at which an animation begins, or else ends.
    pub fn add(&mut self, index: usize, time: f64, begins: bool) {
        let timing = &mut self.0[index];
        if begins { &mut timing.begins } else { &mut timing.ends }.push(time);
    }

    /// The latest interval that has begun.
    pub fn interval(&self, index: usize) -> Option<(f64, f64)> {
        self.0[index].interval
    }

    /// Begins every interval that is due, in order, since each may set off others.
    pub fn advance(&mut self, time: f64) {
        for _ in 0..MAX_CATCH_UP {
            let due =
                self.0.iter().enumerate().filter_map(|(index, it)| Some((index, it.next_begin()?)));
            let Some((index, begin)) =
                due.filter(|it| it.1 <= time).min_by(|a, b| a.1.total_cmp(&b.1))
            else {
                return;
            };
            let Some(end) = self.0[index].begin(begin) else { continue };
            for at in 0..self.0[index].followers.len() {
                let Follower { follower, from_end, offset } = self.0[index].followers[at];
                let begin = offset + if from_end { end } else { begin };
                self.0[follower].begins.extend(begin.is_finite().then_some(begin));
            }
        }
        let earliest = self.0.iter().filter_map(Timing::next_begin).fold(time, f64::min);
        self.0.iter_mut().flat_map(|it| &mut it.begins).for_each(|begin| *begin += time - earliest);
    }

    /// None while it has no effect.
    pub fn sample(&self, index: usize, time: f64) -> Option<Sample> {
        let timing = &self.0[index];
        let (begin, end) = timing.interval.filter(|(_, end)| time < *end || timing.freezes)?;
        let runs = (time.min(end) - begin) / timing.duration;
        // Frozen at the end of a run, it shows that end and not the start of the next.
        let is_at_end = time >= end && runs > 0.5 && (runs - runs.round()).abs() < 1e-9;
        let iteration = if is_at_end { runs.round() - 1.0 } else { runs.floor() };
        Some(Sample { begin, progress: (runs - iteration).min(1.0), iteration })
    }

    /// How long until anything changes.
    pub fn next_change(&self, time: f64) -> Option<f64> {
        let changes = self.0.iter().flat_map(|timing| {
            let running = timing.interval.filter(|(_, end)| time < *end);
            running
                .map(|(_, end)| if timing.is_constant { end } else { time })
                .into_iter()
                .chain(timing.next_begin())
        });
        changes.filter(|change| change.is_finite()).reduce(f64::min).map(|change| change - time)
    }
}
