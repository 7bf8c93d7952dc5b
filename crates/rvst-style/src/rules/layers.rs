//! The tree of cascade layers, and their order.
//!
//! <https://drafts.csswg.org/css-cascade-5/#layer-ordering>

use rustc_hash::FxHashMap;

use crate::values::Name;

/// Layers by number. Zero holds what is in no layer.
pub(super) struct Layers {
    children: Vec<Vec<usize>>,
    named: FxHashMap<(usize, Name), usize>,
}

impl Layers {
    pub fn new() -> Self {
        Self { children: vec![Vec::new()], named: FxHashMap::default() }
    }

    /// The layer at this path below `parent`. An empty path makes an anonymous one.
    pub fn enter(&mut self, parent: usize, path: &[Name]) -> usize {
        if path.is_empty() {
            return self.add(parent);
        }
        path.iter().fold(parent, |parent, name| {
            let key = (parent, name.clone());
            let layer = self.named.get(&key).copied().unwrap_or_else(|| self.add(parent));
            self.named.insert(key, layer);
            layer
        })
    }

    fn add(&mut self, parent: usize) -> usize {
        let layer = self.children.len();
        self.children.push(Vec::new());
        self.children[parent].push(layer);
        layer
    }

    /// The strength of each layer: later ones beat earlier ones, and a layer beats those in it.
    pub fn ranks(&self) -> Vec<u16> {
        let mut ranks = vec![0; self.children.len()];
        let (mut pending, mut rank) = (vec![0], u16::MAX);
        while let Some(layer) = pending.pop() {
            rank = rank.saturating_sub(1);
            ranks[layer] = rank;
            pending.extend(&self.children[layer]);
        }
        ranks
    }
}
