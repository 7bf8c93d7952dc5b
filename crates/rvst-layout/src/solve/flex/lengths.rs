//! Shares a line's free space among its items.
//!
//! <https://drafts.csswg.org/css-flexbox-1/#resolve-flexible-lengths>

use super::{Container, Item};
use crate::solve::Solver;
use crate::units::snap_near;

impl Solver<'_> {
    pub(super) fn resolve_lengths(&mut self, container: &Container, items: &mut [Item], room: f32) {
        // Step 1: determine the used flex factor.
        let excess = container.length_of(items) - room;
        let grows = excess < 0.0;
        // Steps 2 and 3: size and freeze the inflexible items.
        for item in items.iter_mut() {
            item.main = item.hypothetical;
            item.is_frozen = excess == 0.0
                || if grows {
                    item.grow == 0.0 || item.base > item.main
                } else {
                    item.shrink == 0.0 || item.base < item.main
                };
            if !grows && !item.is_frozen {
                self.add_minimum(item, container);
            }
        }
        let room = room - container.main_gap * items.len().saturating_sub(1) as f32;
        let free_space = |items: &[Item]| {
            let taken = items.iter().map(|item| {
                f64::from(item.main_margins + if item.is_frozen { item.main } else { item.base })
            });
            f64::from(room) - taken.sum::<f64>()
        };
        let factor = |item: &Item| f64::from(if grows { item.grow } else { item.shrink });
        let weight = |item: &Item| {
            factor(item) * if grows { 1.0 } else { f64::from(item.base - item.edges) }
        };
        // Step 4: the initial free space. Step 5 is the loop.
        let initial = free_space(items);
        while items.iter().any(|item| !item.is_frozen) {
            let flexible = || items.iter().filter(|item| !item.is_frozen);
            let (factors, weights) =
                (flexible().map(factor).sum::<f64>(), flexible().map(weight).sum::<f64>());
            // The remaining free space.
            let mut free = free_space(items);
            if factors < 1.0 && (initial * factors).abs() < free.abs() {
                free = initial * factors;
            }
            // Each share is taken from what is left, so that rounding never adds up.
            let (mut weights_left, mut violation) = (weights, 0.0);
            for item in items.iter_mut().filter(|item| !item.is_frozen) {
                let share = if weights_left > 0.0 {
                    snap_near((free * weight(item) / weights_left) as f32)
                } else {
                    0.0
                };
                (free, weights_left) = (free - f64::from(share), weights_left - weight(item));
                item.main = item.base + share;
                violation += item.limits.clamp(item.main) - item.main;
            }
            // Fix min and max violations, and freeze the over-flexed items.
            let mut froze_any = false;
            for item in items.iter_mut().filter(|item| !item.is_frozen) {
                let clamped = item.limits.clamp(item.main);
                item.is_frozen =
                    violation == 0.0 || (clamped - item.main) * violation.signum() > 0.0;
                item.main = clamped;
                froze_any |= item.is_frozen;
            }
            if !froze_any {
                break;
            }
        }
    }
}
