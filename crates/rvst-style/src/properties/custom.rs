//! The custom properties of an element.

use std::iter::successors;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::values::Name;

/// Values by name. None is the initial value, which hides one that would be inherited.
pub(crate) type CustomMap = FxHashMap<Name, Option<Name>>;

/// After this many layers they are merged, so that a look-up stays quick.
const MAX_LAYERS: usize = 8;

/// What one element declared. A theme's hundreds of values are not copied to change one.
#[derive(Debug, PartialEq, Eq)]
struct Layer {
    values: CustomMap,
    below: Option<Rc<Layer>>,
}

/// The values of `--*` properties.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CustomProperties {
    inherited: Option<Rc<Layer>>,
    /// Those that are registered with `inherits: false`.
    own: Option<Rc<CustomMap>>,
}

impl CustomProperties {
    pub(crate) fn inherited(&self) -> Self {
        Self { inherited: self.inherited.clone(), own: None }
    }

    pub(crate) fn inherits_like(&self, other: &Self) -> bool {
        self.inherited == other.inherited
    }

    pub(crate) fn inherited_address(&self) -> usize {
        self.inherited.as_ref().map_or(0, |layer| Rc::as_ptr(layer).addr())
    }

    fn layers(&self) -> impl Iterator<Item = &CustomMap> {
        successors(self.inherited.as_deref(), |layer| layer.below.as_deref())
            .map(|layer| &layer.values)
    }

    /// The value that was declared or inherited. A registered initial value is not known here.
    pub fn get(&self, name: &str) -> Option<&Name> {
        self.own.as_deref().into_iter().chain(self.layers()).find_map(|map| map.get(name))?.as_ref()
    }

    /// The names that have a value, sorted.
    pub fn names(&self) -> Vec<Name> {
        let maps = self.own.as_deref().into_iter().chain(self.layers());
        let mut names: Vec<_> = maps
            .flat_map(CustomMap::keys)
            .filter(|name| self.get(name).is_some())
            .cloned()
            .collect();
        names.sort();
        names.dedup();
        names
    }

    /// These inherited values with an element's declarations on top.
    pub(crate) fn with(&self, mut inherited: CustomMap, own: CustomMap) -> Self {
        let mut result = self.inherited();
        inherited.retain(|name, value| result.get(name) != value.as_ref());
        if !inherited.is_empty() {
            let mut below = result.inherited.take();
            if self.layers().count() >= MAX_LAYERS {
                for (name, value) in self.layers().flatten() {
                    inherited.entry(name.clone()).or_insert_with(|| value.clone());
                }
                below = None;
            }
            result.inherited = Some(Rc::new(Layer { values: inherited, below }));
        }
        result.own = (!own.is_empty()).then(|| Rc::new(own));
        result
    }
}
