//! The value that an animation has when it has come some way.
//!
//! <https://www.w3.org/TR/smil-animation/#AnimFuncValues>

use peniko::kurbo::{CubicBez, ParamCurve, Point};
use rvst_tree::Element;

use super::timing::Sample;
use super::values::Value;
use crate::svg::text::Track;
use crate::svg::{attributes, parse_path, polyline};

enum Kind {
    Attribute,
    /// With the name of its function.
    Transform(String),
    /// Its values are shares of the track. It turns by an angle, and maybe with the track too.
    Motion {
        track: Option<Track>,
        angle: f64,
        follows: bool,
    },
}

pub(super) struct Function {
    kind: Kind,
    /// None stands for the value under the animation.
    values: Vec<Option<Value>>,
    /// The progress at which each value is reached.
    times: Vec<f64>,
    splines: Vec<CubicBez>,
    is_discrete: bool,
    is_additive: bool,
    accumulates: bool,
}

fn list<'a>(element: &'a Element, name: &str) -> impl Iterator<Item = &'a str> {
    element.attribute_named(name).unwrap_or_default().split(';').filter(|it| !it.trim().is_empty())
}

/// The shares of the whole way at which each of some values lies.
fn paced(values: &[Option<Value>]) -> Option<Vec<f64>> {
    let mut sums = vec![0.0];
    for pair in values.windows(2) {
        sums.push(sums[sums.len() - 1] + pair[0].as_ref()?.distance(pair[1].as_ref()?));
    }
    let total = sums.last().copied().filter(|&total| total > 0.0)?;
    Some(sums.into_iter().map(|sum| sum / total).collect())
}

fn ease(spline: &CubicBez, share: f64) -> f64 {
    let halve = |(low, high): (f64, f64), _| {
        let middle = f64::midpoint(low, high);
        if spline.eval(middle).x < share { (middle, high) } else { (low, middle) }
    };
    spline.eval((0..24).fold((0.0, 1.0), halve).1).y
}

/// The values of an element, and whether they are added to what is under them.
fn values_of(element: &Element, transform: Option<&str>) -> (Vec<Option<Value>>, bool) {
    let parse = |text: &str| {
        let value = Value::parse(text);
        match (transform, &value.numbers[..]) {
            (Some("translate"), &[x]) => Value::of(vec![x, 0.0]),
            (Some("scale"), &[both]) => Value::of(vec![both, both]),
            (Some("rotate"), &[angle]) => Value::of(vec![angle, 0.0, 0.0]),
            _ => value,
        }
    };
    let [from, to, by] = ["from", "to", "by"].map(|name| element.attribute_named(name).map(parse));
    let listed: Vec<_> = list(element, "values").map(|text| Some(parse(text))).collect();
    let adds = element.attribute_named("additive") == Some("sum");
    match (from, to, by) {
        (_, to, _) if &*element.name == "set" => (to.into_iter().map(Some).collect(), false),
        _ if !listed.is_empty() => (listed, adds),
        (None, to @ Some(_), _) => (vec![None, to], false),
        (from, to @ Some(_), _) => (vec![from, to], adds),
        (Some(from), None, Some(by)) => (vec![Some(from.clone()), from.mix(1.0, &by, 1.0)], adds),
        (None, None, by @ Some(_)) => (vec![Some(Value::default()), by], true),
        _ => (Vec::new(), adds),
    }
}

impl Function {
    /// `path` is the data of what an `animateMotion` follows.
    pub fn new(element: &Element, path: Option<&str>) -> Self {
        let (text, is_motion) =
            (|name| element.attribute_named(name), &*element.name == "animateMotion");
        let transform =
            (&*element.name == "animateTransform").then(|| text("type").unwrap_or("translate"));
        let (mut values, is_additive) = values_of(element, transform);
        let mode = text("calcMode").unwrap_or(if is_motion { "paced" } else { "linear" });
        let mut times: Vec<f64> =
            list(element, "keyTimes").filter_map(|it| it.trim().parse().ok()).collect();
        let mut kind = transform.map_or(Kind::Attribute, |name| Kind::Transform(name.into()));
        if is_motion {
            let point = |value: &Option<Value>| match value.as_ref().map(|it| &it.numbers[..]) {
                Some(&[x, y]) => Point::new(x, y),
                _ => Point::ZERO,
            };
            let points: Vec<_> = values.iter().map(point).collect();
            let corners: Vec<_> =
                points.iter().map(|it| Some(Value::of(vec![it.x, it.y]))).collect();
            let mut shares: Vec<f64> =
                list(element, "keyPoints").filter_map(|it| it.trim().parse().ok()).collect();
            if shares.is_empty() {
                shares = paced(&corners).filter(|_| path.is_none()).unwrap_or(vec![0.0, 1.0]);
            }
            values = shares.into_iter().map(|share| Some(Value::of(vec![share]))).collect();
            let (angle, follows) = match text("rotate").unwrap_or_default().trim() {
                "auto" => (0.0, true),
                "auto-reverse" => (180.0, true),
                angle => (angle.parse().unwrap_or(0.0), false),
            };
            let track = Track::new(path.map_or_else(|| polyline(points, false), parse_path));
            kind = Kind::Motion { track, angle, follows };
        }
        let is_discrete = mode == "discrete";
        if mode == "paced" && text("keyPoints").is_none() {
            times = paced(&values).unwrap_or_default();
        }
        if times.len() != values.len() {
            let spans = values.len().saturating_sub((!is_discrete).into()).max(1);
            times = (0..values.len()).map(|index| index as f64 / spans as f64).collect();
        }
        let spline = |text| match attributes::numbers(Some(text))[..] {
            [a, b, c, d] if mode == "spline" => {
                Some(CubicBez::new((0.0, 0.0), (a, b), (c, d), (1.0, 1.0)))
            }
            _ => None,
        };
        let splines = list(element, "keySplines").filter_map(spline).collect();
        let accumulates = text("accumulate") == Some("sum");
        Self { kind, values, times, splines, is_discrete, is_additive, accumulates }
    }

    /// The attribute's text, given the one that it would have without this animation.
    pub fn at(&self, Sample { progress, iteration, .. }: Sample, under: &str) -> Option<String> {
        let base = if matches!(self.kind, Kind::Attribute) {
            Value::parse(under)
        } else {
            Value::default()
        };
        let value = |index: usize| self.values.get(index).map(|it| it.as_ref().unwrap_or(&base));
        let index = self.times.partition_point(|&time| time <= progress).saturating_sub(1);
        let mut shown = value(index)?.clone();
        if let Some(next) = value(index + 1).filter(|_| !self.is_discrete) {
            let share =
                (progress - self.times[index]) / (self.times[index + 1] - self.times[index]);
            let share = self.splines.get(index).map_or(share, |spline| ease(spline, share));
            let whole = if share < 0.5 { &shown } else { next };
            shown = shown.mix(1.0 - share, next, share).unwrap_or_else(|| whole.clone());
        }
        if self.accumulates && !matches!(self.kind, Kind::Motion { .. }) {
            shown = shown.mix(1.0, value(self.values.len() - 1)?, iteration).unwrap_or(shown);
        }
        let before = if self.is_additive { under } else { "" };
        Some(match &self.kind {
            Kind::Attribute if self.is_additive => {
                base.mix(1.0, &shown, 1.0).unwrap_or(shown).text().into()
            }
            Kind::Attribute => shown.text().into(),
            Kind::Transform(name) => format!("{before} {name}({})", shown.text()),
            Kind::Motion { track, angle, follows } => {
                let frame = track.as_ref()?.frame_at_share(*shown.numbers.first()?)?;
                let [across, down, _, _, x, y] = frame.as_coeffs();
                let heading = if *follows { down.atan2(across).to_degrees() } else { 0.0 };
                format!("{before} translate({x} {y}) rotate({})", angle + heading)
            }
        })
    }
}
