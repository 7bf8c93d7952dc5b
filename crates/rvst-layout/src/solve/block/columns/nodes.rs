//! The content of a multi-column container as one tall column, reduced to what decides its breaks.
//!
//! Lengths are doubles, since a column that is being measured is all but endless.
//!
//! <https://drafts.csswg.org/css-break-3/#possible-breaks>

use rvst_core::Point;
use rvst_style::values::Break;

use super::fragmentainers::{Container, Filled};
use crate::BoxId;

/// What is asked of a break between two nodes, weakest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum BreakRule {
    #[default]
    Allow,
    /// It would leave a widow. Unlike `Avoid`, that does not make columns higher.
    AvoidWidow,
    Avoid,
    Force,
}

impl From<Break> for BreakRule {
    fn from(value: Break) -> Self {
        match value {
            Break::Column => Self::Force,
            Break::Avoid | Break::AvoidColumn => Self::Avoid,
            _ => Self::Allow,
        }
    }
}

/// What has to move with a node.
#[derive(Clone, Copy, Default)]
pub(super) enum Subject {
    #[default]
    Nothing,
    Box(BoxId),
    /// A line of the parent's paragraph.
    Line(usize),
    StaticPosition(BoxId),
}

/// How a node breaks.
#[derive(Default)]
pub(super) enum Inside {
    #[default]
    Monolithic,
    /// Between and inside its children, and anywhere that it has none.
    Stack,
    /// Its children lie side by side, and each breaks in its own places.
    Parallel,
    /// It takes no room.
    Point,
    /// It stands for its only child, which lies outside the columns.
    Spanner,
    /// Its children are in columns of its own.
    Columns(Box<(Container, Filled)>),
}

/// The first and the last column that a node is in, and its edges in the tall one.
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    pub first: usize,
    pub last: usize,
    pub top: f64,
    pub bottom: f64,
    /// Whether all that is inside it stays as it was laid out.
    pub is_whole: bool,
}

#[derive(Default)]
pub(super) struct Node {
    pub subject: Subject,
    pub inside: Inside,
    pub children: Vec<Node>,
    /// Its corner in its parent, without the `offset` that relative positioning adds.
    pub left: f64,
    pub top: f64,
    pub height: f64,
    pub offset: Point,
    /// Each pair is for the top and the bottom.
    pub margins: (f32, f32),
    /// Border and padding.
    pub edges: (f64, f64),
    /// What `text-box-trim` takes off at the ends of a column.
    pub trim: (f64, f64),
    pub rules: (BreakRule, BreakRule),
    /// How many lines should be in a column before a break above this one.
    pub orphans: usize,
    pub baselines: (Option<f32>, Option<f32>),
    pub is_float: bool,
    /// Whether the room above it is margin, which vanishes at a break.
    pub follows_margin: bool,
    pub avoids_breaks: bool,
    /// How much its content may grow before it does. That is endless if its height is fixed.
    pub slack: f64,
    /// How far it and its content extend. That is endless if a break in it is certain.
    pub reach: f64,
    /// How much of it must fit in its first column, alone and with what it should stay with.
    pub least: f64,
    pub lead: f64,
    /// The highest stretch in it that should not be broken.
    pub tallest: f64,
    pub span: Span,
}

impl Node {
    pub fn bottom(&self) -> f64 {
        self.top + self.height
    }

    pub fn is_in_flow(&self) -> bool {
        !self.is_float && !matches!(self.inside, Inside::Point)
    }

    /// Takes its children, and what follows from them for breaks around and inside it.
    ///
    /// <https://drafts.csswg.org/css-break-3/#break-propagation>
    pub fn adopt(&mut self, inside: Inside, mut children: Vec<Self>) {
        let is_stack = !matches!(inside, Inside::Parallel);
        let (mut rules, mut has_break) = ((None, BreakRule::Allow), false);
        for child in children.iter_mut().filter(|child| child.is_in_flow()) {
            match rules.0 {
                Some(_) if is_stack => {
                    child.rules.0 = child.rules.0.max(rules.1);
                    has_break |= child.rules.0 == BreakRule::Force;
                    rules.1 = child.rules.1;
                }
                _ => rules = (rules.0.max(Some(child.rules.0)), rules.1.max(child.rules.1)),
            }
        }
        if matches!(inside, Inside::Columns(_)) {
            self.reach = f64::INFINITY;
        } else {
            self.rules = (self.rules.0.max(rules.0.unwrap_or_default()), self.rules.1.max(rules.1));
            let reaches = children.iter().map(|child| child.top + child.reach);
            self.reach =
                if has_break { f64::INFINITY } else { reaches.fold(self.height, f64::max) };
            let in_flow = || children.iter().filter(|child| child.is_in_flow());
            let first = in_flow().next().filter(|first| first.top == 0.0);
            let last = in_flow().next_back().filter(|last| last.bottom() == self.height);
            self.trim = (first.map_or(0.0, |it| it.trim.0), last.map_or(0.0, |it| it.trim.1));
        }
        (self.inside, self.children) = (inside, children);
    }

    /// Works out what must stay together. `tail` is how much after its end goes with that.
    pub fn weigh(&mut self, tail: f64) {
        let whole = (self.height - self.trim.1, self.height + tail);
        let whole = if tail > 0.0 { whole } else { (whole.0, whole.0) };
        (self.least, self.lead) = match self.inside {
            Inside::Point => (0.0, 0.0),
            Inside::Spanner => {
                self.children.iter_mut().for_each(|child| child.weigh(0.0));
                (0.0, 0.0)
            }
            Inside::Monolithic => whole,
            Inside::Parallel => self.weigh_side_by_side(tail),
            Inside::Stack if self.children.is_empty() && self.slack == 0.0 => whole,
            Inside::Stack => self.weigh_stacked(tail),
            Inside::Columns(_) => {
                let least = self.edges.0 + self.weigh_stacked(0.0).0;
                (least, least)
            }
        };
        if self.avoids_breaks {
            (self.least, self.lead) = (self.least.max(whole.0), self.lead.max(whole.1));
        }
        self.tallest = self.tallest.max(self.lead);
    }

    fn weigh_side_by_side(&mut self, tail: f64) -> (f64, f64) {
        let mut lengths = (0.0f64, 0.0f64);
        for child in &mut self.children {
            child.weigh(if child.bottom() >= self.height { tail } else { 0.0 });
            self.tallest = self.tallest.max(child.tallest);
            if child.top == 0.0 {
                lengths = (lengths.0.max(child.least), lengths.1.max(child.lead));
            }
        }
        lengths
    }

    fn weigh_stacked(&mut self, tail: f64) -> (f64, f64) {
        let is_closed = self.slack == 0.0 && matches!(self.inside, Inside::Stack);
        // What may be asked of the break after a child, and where the next unbroken stretch ends.
        let mut next = match is_closed && self.edges.1 + tail > 0.0 {
            true => (BreakRule::Avoid, self.height + tail),
            false => (BreakRule::Allow, 0.0),
        };
        let mut first = None;
        for child in self.children.iter_mut().rev() {
            let is_tied =
                child.is_in_flow() && matches!(next.0, BreakRule::Avoid | BreakRule::AvoidWidow);
            child.weigh(if is_tied { (next.1 - child.bottom()).max(0.0) } else { 0.0 });
            let tallest = if next.0 == BreakRule::AvoidWidow { child.least } else { child.tallest };
            (child.tallest, self.tallest) = (tallest, self.tallest.max(tallest));
            if child.is_in_flow() {
                next = (child.rules.0, child.top + child.lead);
            }
            if !matches!(child.inside, Inside::Point) {
                let top = child.top.max(0.0);
                first = Some((top + child.least, top + child.lead));
            }
        }
        first.unwrap_or((self.edges.0, self.edges.0))
    }
}

/// Groups nodes that lie beside each other, so that the groups follow one another.
pub(super) fn in_bands(mut nodes: Vec<Node>) -> Vec<Node> {
    nodes.sort_by(|a, b| a.top.total_cmp(&b.top));
    let (mut bands, mut nodes) = (Vec::new(), nodes.into_iter().peekable());
    while let Some(first) = nodes.next() {
        let (top, mut bottom, mut members) = (first.top, first.bottom(), vec![first]);
        while let Some(next) = nodes.next_if(|next| next.top < bottom || next.top == top) {
            bottom = bottom.max(next.bottom());
            members.push(next);
        }
        members.iter_mut().for_each(|member| member.top -= top);
        let mut band = Node { top, height: bottom - top, follows_margin: true, ..Node::default() };
        band.adopt(Inside::Parallel, members);
        bands.push(band);
    }
    bands
}
