//! Finds the height of a row of columns, by pouring the content in again and again.
//!
//! <https://drafts.csswg.org/css-multicol-1/#filling-columns>

use super::fragmentainers::{Container, ENDLESS};
use crate::units::{STEP, snap_up};

/// How often the columns are stretched in search of a fit.
const MAX_STRETCHES: u8 = 100;

/// What one pouring did in the columns between two spanners. All but `rows` is about the last row.
#[derive(Clone)]
pub(super) struct Outcome {
    pub rows: usize,
    /// How much of each column is filled.
    pub lengths: Vec<f64>,
    pub limit: f64,
    /// The least that would let some column take more.
    pub shortage: f64,
    pub tallest: f64,
    pub is_last: bool,
}

#[derive(Clone, Copy)]
enum Step {
    /// Every row takes all the room that it has, to count them.
    CountRows,
    /// The last row is endless, so that only forced breaks end its columns.
    Measure,
    Try {
        height: f64,
        columns: usize,
        stretches: u8,
    },
    Done(f64),
}

/// How the next pouring is to treat those columns.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    step: Step,
    full_rows: usize,
}

impl Plan {
    pub fn new(may_wrap: bool) -> Self {
        match may_wrap {
            true => Self { step: Step::CountRows, full_rows: usize::MAX },
            false => Self { step: Step::Measure, full_rows: 0 },
        }
    }

    pub fn is_full(self, row: usize) -> bool {
        row < self.full_rows
    }

    /// That of the last row.
    pub fn height(self, limit: f64) -> f64 {
        match self.step {
            Step::CountRows | Step::Measure => ENDLESS,
            Step::Try { height, .. } | Step::Done(height) => height.min(limit),
        }
    }

    /// Returns whether the content must be poured again.
    pub fn advance(&mut self, outcome: &Outcome, container: &Container) -> bool {
        let Outcome { lengths, .. } = outcome;
        self.step = match self.step {
            Step::CountRows => {
                self.full_rows = outcome.rows - 1;
                Step::Measure
            }
            Step::Measure if container.balances || !outcome.is_last => Step::Try {
                height: even_height(lengths, container.count).max(outcome.tallest),
                columns: container.count.max(lengths.len()),
                stretches: 0,
            },
            Step::Measure if container.is_fixed => Step::Done(ENDLESS),
            Step::Measure => Step::Done(lengths.iter().copied().fold(0.0, f64::max)),
            Step::Try { height, columns, stretches } => {
                let can_grow = height < outcome.limit && outcome.shortage.is_finite();
                if lengths.len() <= columns || !can_grow || stretches == MAX_STRETCHES {
                    self.step = Step::Done(height);
                    return false;
                }
                let height = height + outcome.shortage.max(STEP.into());
                Step::Try { height, columns, stretches: stretches + 1 }
            }
            Step::Done(_) => return false,
        };
        true
    }
}

/// The height at which the stretches between forced breaks share `count` columns best.
fn even_height(lengths: &[f64], count: usize) -> f64 {
    let mut shares: Vec<(f64, f64)> = lengths.iter().map(|&length| (length, 1.0)).collect();
    let each = |&(length, columns): &(f64, f64)| length / columns;
    for _ in shares.len()..count {
        if let Some(highest) = shares.iter_mut().max_by(|a, b| each(a).total_cmp(&each(b))) {
            highest.1 += 1.0;
        }
    }
    snap_up(shares.iter().map(each).fold(0.0, f64::max) as f32).into()
}
