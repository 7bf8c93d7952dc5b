//! The animations in one outermost `svg`, and their time in seconds.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use rvst_core::NodeId;
use rvst_tree::{Atom, Document, Element};

use super::function::Function;
use super::overrides::Overrides;
use super::timing::Clock;
use crate::svg::drawings::lineage;
use crate::svg::{attributes, conditions};

/// How many of the times that script has added are kept. Older ones are long past.
const MAX_SCHEDULED: usize = 1024;

/// All that an animation is made from.
pub(super) struct Source {
    node: NodeId,
    element: Rc<Element>,
    target: NodeId,
    /// What an `mpath` names.
    path: Option<Rc<Element>>,
}

impl Source {
    pub fn new(document: &Document, node: NodeId) -> Option<Self> {
        let element = document.element(node)?.clone();
        let linked = |element: &Element| {
            let id = attributes::href(element)?.trim().strip_prefix('#')?;
            document.element_by_id(document.tree_root(node), &id.into())
        };
        let mut around = lineage(document, node).filter_map(|each| document.element(each));
        around.all(|each| conditions::hold(each)).then_some(())?;
        let target =
            attributes::href(&element).map_or(document.parent(node), |_| linked(&element))?;
        let mut parts = document.children(node).filter_map(|child| document.element(child));
        let path =
            parts.find(|it| &*it.name == "mpath").and_then(|it| document.element(linked(it)?));
        Some(Self { node, element, target, path: path.cloned() })
    }

    /// An element that is held here is copied when it changes.
    fn is_same(&self, other: &Self) -> bool {
        let key = |it: &Self| {
            (it.node, it.target, Rc::as_ptr(&it.element), it.path.as_ref().map(Rc::as_ptr))
        };
        key(self) == key(other)
    }

    fn function(&self) -> Function {
        let linked = self.path.as_ref().and_then(|path| path.attribute_named("d"));
        Function::new(&self.element, linked.or(self.element.attribute_named("path")))
    }
}

/// The animations in one outermost `svg`.
#[derive(Default)]
pub struct Timeline {
    /// When its time was zero, in the frames' milliseconds.
    start: f64,
    paused_at: Option<f64>,
    /// The time that is shown.
    time: f64,
    sources: Vec<Source>,
    functions: Vec<Function>,
    /// None when it must be played again from the start.
    clock: Option<Clock>,
    /// What script has had begin, with true, or end.
    scheduled: Vec<(NodeId, f64, bool)>,
    /// The begin of the last interval that each has announced, and whether that has ended.
    announced: FxHashMap<NodeId, (f64, bool)>,
}

impl Timeline {
    pub(super) fn new(now: f64) -> Self {
        Self { start: now, ..Self::default() }
    }

    /// Its time in seconds, and whether it is paused.
    pub fn time_at(&self, now: f64) -> (f64, bool) {
        (self.paused_at.unwrap_or((now - self.start).max(0.0) / 1000.0), self.paused_at.is_some())
    }

    /// Goes to a time.
    pub fn seek(&mut self, now: f64, time: f64, is_paused: bool) {
        (self.start, self.paused_at) = (now - time * 1000.0, is_paused.then_some(time));
    }

    /// Has an animation begin, or else end, so many seconds from now.
    pub fn schedule(&mut self, now: f64, node: NodeId, offset: f64, begins: bool) {
        if self.scheduled.len() == MAX_SCHEDULED {
            self.scheduled.remove(0);
        }
        self.scheduled.push((node, self.time_at(now).0 + offset, begins));
        self.clock = None;
    }

    pub(super) fn advance(
        &mut self,
        sources: Vec<Source>,
        now: f64,
        events: &mut Vec<(NodeId, bool)>,
    ) {
        if sources.len() != self.sources.len()
            || sources.iter().zip(&self.sources).any(|(a, b)| !a.is_same(b))
        {
            self.functions = sources.iter().map(Source::function).collect();
            self.announced.retain(|node, _| sources.iter().any(|it| it.node == *node));
            (self.sources, self.clock) = (sources, None);
        }
        let time = self.time_at(now).0;
        let has_gone_back = time < std::mem::replace(&mut self.time, time);
        self.clock.take_if(|_| has_gone_back);
        let clock = self.clock.get_or_insert_with(|| {
            let elements: Vec<_> = self.sources.iter().map(|it| &*it.element).collect();
            let mut clock = Clock::new(&elements);
            for &(node, time, begins) in &self.scheduled {
                self.sources
                    .iter()
                    .position(|it| it.node == node)
                    .inspect(|&at| clock.add(at, time, begins));
            }
            clock
        });
        clock.advance(time);
        for (index, Source { node, .. }) in self.sources.iter().enumerate() {
            let Some((begin, end)) = clock.interval(index) else { continue };
            let last = self.announced.insert(*node, (begin, time >= end));
            let is_new = last.is_none_or(|(other, _)| other != begin);
            let was_running = last.is_some_and(|(_, has_ended)| !has_ended);
            events.extend((is_new && was_running).then_some((*node, false)));
            events.extend(is_new.then_some((*node, true)));
            events.extend((time >= end && (is_new || was_running)).then_some((*node, false)));
        }
    }

    pub(super) fn show(&self, document: &Document, overrides: &mut Overrides) {
        let sample = |index| Some((self.clock.as_ref()?.sample(index, self.time)?, index));
        let mut samples: Vec<_> = (0..self.sources.len()).filter_map(sample).collect();
        // What began later lies on top.
        samples.sort_by(|a, b| a.0.begin.total_cmp(&b.0.begin));
        for (sample, index) in samples {
            let (Source { element, target, .. }, function) =
                (&self.sources[index], &self.functions[index]);
            if &*element.name == "animateMotion" {
                let motion = overrides.motions.entry(*target).or_default();
                *motion = function.at(sample, motion).unwrap_or_default();
            } else if let Some(name) = element.attribute_named("attributeName") {
                let key = (*target, Atom::from(name.trim()));
                if let Some(value) = function.at(sample, overrides.get(document, &key)) {
                    overrides.set(key, value);
                }
            }
        }
    }

    pub(super) fn next_change(&self) -> Option<f64> {
        self.clock.as_ref().filter(|_| self.paused_at.is_none())?.next_change(self.time)
    }
}
