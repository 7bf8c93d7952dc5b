//! What a change of style obliges the later passes to redo.

use super::ComputedStyle;

/// Each level includes those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Damage {
    /// Nothing that is drawn or measured changed.
    #[default]
    None,
    /// The box looks different, or stacks or takes input differently, within the same bounds.
    Repaint,
    /// Its transform or what it draws outside its bounds changed, but no box moves in layout.
    Transform,
    /// Sizes or positions may change.
    Relayout,
    /// Its text must be shaped or broken again.
    Reshape,
    /// It makes other boxes, or none.
    Rebuild,
}

impl ComputedStyle {
    /// What must be redone for an element that had the style `old`.
    pub fn damage_since(&self, old: &Self) -> Damage {
        if self.original_display != old.original_display
            || self.contains_fixed() != old.contains_fixed()
            // Only these make an inline box a containing block.
            || self.is_filtered() != old.is_filtered()
            || self.is_anchored() != old.is_anchored()
            || self.zooms != old.zooms
        {
            return Damage::Rebuild;
        }
        let repaints = self.is_dark != old.is_dark || self.decorations != old.decorations;
        self.longhand_damage(old).max(if repaints { Damage::Repaint } else { Damage::None })
    }
}
