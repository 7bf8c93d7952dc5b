//! Computes an element's custom properties, which may refer to each other.
//!
//! <https://drafts.csswg.org/css-variables-1/#cycles>

use rustc_hash::FxHashMap;

use crate::grammar::Context;
use crate::sheet::{CssWideKeyword, Registry, Specified};
use crate::values::Name;
use crate::{CustomMap, CustomProperties};

/// The longest chain of references among one element's own custom properties.
const MAX_CHAIN: usize = 256;

impl CustomProperties {
    /// What `var(name)` stands for.
    pub(crate) fn value(&self, name: &str, registry: &Registry) -> Option<Name> {
        self.get(name).or_else(|| registry.get(name)?.initial.as_ref()).cloned()
    }
}

pub(super) struct Variables<'a> {
    pub declared: &'a FxHashMap<&'a Name, &'a Specified>,
    pub parent: &'a CustomProperties,
    pub registry: &'a Registry,
    pub cx: &'a Context<'a>,
}

#[derive(Default)]
struct Progress {
    done: CustomMap,
    /// Those being computed, each with whether it has turned out to be in a cycle.
    open: Vec<(Name, bool)>,
}

impl Variables<'_> {
    /// `animated` holds values that are computed already, and beat the declared ones.
    pub fn compute(&self, animated: &[(Name, Option<Name>)]) -> CustomProperties {
        let mut progress = Progress { done: animated.iter().cloned().collect(), open: Vec::new() };
        progress.done.reserve(self.declared.len());
        for name in self.declared.keys() {
            self.look_up(name, &mut progress);
        }
        let stays = |name: &Name, _: &mut _| self.registry.get(name).is_some_and(|it| !it.inherits);
        let own = progress.done.extract_if(stays).collect();
        self.parent.with(progress.done, own)
    }

    fn look_up(&self, name: &Name, progress: &mut Progress) -> Option<Name> {
        if let Some(attribute) = name.strip_prefix(crate::sheet::ATTRIBUTE_MARK) {
            return self.cx.around(crate::grammar::Uses::ATTRIBUTES).attribute(attribute);
        }
        let registration = self.registry.get(name);
        let initial = || registration?.initial.clone();
        let unset =
            || self.parent.get(name).filter(|_| registration.is_none_or(|it| it.inherits)).cloned();
        if let Some(value) = progress.done.get(name) {
            return value.clone().or_else(initial);
        }
        let Some(specified) = self.declared.get(name) else { return unset().or_else(initial) };
        if let Some(start) = progress.open.iter().position(|open| open.0 == *name) {
            progress.open[start..].iter_mut().for_each(|open| open.1 = true);
            return None;
        }
        (progress.open.len() < MAX_CHAIN).then_some(())?;
        let value = match specified {
            Specified::Custom(template) => {
                progress.open.push((name.clone(), false));
                let text = template.substitute(&mut |name| self.look_up(name, progress));
                let text = text.filter(|_| progress.open.last().is_some_and(|open| !open.1));
                progress.open.pop();
                match registration {
                    Some(registration) => {
                        text.and_then(|text| registration.compute(&text, self.cx)).or_else(unset)
                    }
                    None => text,
                }
            }
            Specified::CssWideKeyword(CssWideKeyword::Initial) => None,
            Specified::CssWideKeyword(CssWideKeyword::Inherit) => {
                self.cx.around(crate::grammar::Uses::PARENT_BOX);
                self.parent.get(name).cloned()
            }
            _ => unset(),
        };
        progress.done.insert(name.clone(), value.clone());
        value.or_else(initial)
    }
}
