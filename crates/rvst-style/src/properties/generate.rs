//! The macro that turns the property table into types and code.

macro_rules! is_inherited {
    (inherited) => {
        true
    };
    (reset) => {
        false
    };
}

macro_rules! properties {
    ($(
        $(#[$group_doc:meta])*
        $kind:ident $group:ident: $Group:ident {
            $($(#[$doc:meta])* $name:ident: $type:ty = $initial:expr, $damage:ident, $grammar:ty;)+
        }
    )+) => {
        $(
            $(#[$group_doc])*
            #[derive(Clone, Debug, PartialEq)]
            #[allow(missing_docs, reason = "the fields carry their CSS names")]
            pub struct $Group { $($(#[$doc])* pub $name: $type),+ }
        )+

        /// Every computed value of an element. Styles share each group that they agree on.
        #[derive(Clone, Debug, PartialEq)]
        pub struct ComputedStyle {
            $($(#[$group_doc])* pub $group: Rc<$Group>,)+
            /// The custom properties.
            pub custom: CustomProperties,
            /// The lines drawn through this element's text, outermost first.
            pub decorations: List<Decoration>,
            /// `display` before it was blockified, which decides a static position.
            pub original_display: Display,
            /// Whether the used colour scheme is dark.
            pub is_dark: bool,
            /// What its lengths have been multiplied by.
            pub zooms: super::Zooms,
            pub(crate) inherited_flags: InheritedFlags,
        }

        impl ComputedStyle {
            pub(crate) fn build_initial() -> Self {
                Self {
                    $($group: Rc::new($Group { $($name: $initial),+ }),)+
                    custom: CustomProperties::default(),
                    decorations: none(),
                    original_display: Display::Inline,
                    is_dark: false,
                    zooms: super::Zooms { effective: 1.0, root: 1.0 },
                    inherited_flags: InheritedFlags::DEFAULT_FONT_SIZE,
                }
            }

            /// The style of a child for which nothing is declared.
            pub fn inheriting(parent: &Self) -> Self {
                let initial = Self::initial();
                Self {
                    $($group: if is_inherited!($kind) { &parent.$group } else { &initial.$group }.clone(),)+
                    custom: parent.custom.inherited(),
                    decorations: parent.decorations.clone(),
                    original_display: Display::Inline,
                    is_dark: parent.is_dark,
                    zooms: parent.zooms,
                    inherited_flags: parent.inherited_flags,
                }
            }

            /// Swaps each group that it alone has for an equal one of another style.
            pub(crate) fn share_groups(&mut self, others: &std::collections::VecDeque<Rc<Self>>) {
                $(if Rc::strong_count(&self.$group) == 1
                    && let Some(other) = others.iter().find(|other| other.$group == self.$group)
                {
                    self.$group = other.$group.clone();
                })+
            }

            /// The most that any one longhand's change from `old` calls for.
            pub(crate) fn longhand_damage(&self, old: &Self) -> Damage {
                let mut damage = Damage::None;
                $(if !Rc::ptr_eq(&self.$group, &old.$group) {
                    $(if Damage::$damage > damage && self.$group.$name != old.$group.$name {
                        damage = Damage::$damage;
                    })+
                })+
                damage
            }

            /// Whether children inherit the same from both.
            pub(crate) fn inherits_like(&self, other: &Self) -> bool {
                $((!is_inherited!($kind) || same(&self.$group, &other.$group)) &&)+
                    self.custom.inherits_like(&other.custom)
                    && self.decorations == other.decorations
                    && self.zooms == other.zooms
                    && (self.is_dark, self.inherited_flags) == (other.is_dark, other.inherited_flags)
            }

            /// The longhands whose values differ.
            pub(crate) fn differences(&self, other: &Self) -> Vec<Longhand> {
                let mut found = Vec::new();
                $(if !Rc::ptr_eq(&self.$group, &other.$group) {
                    $(if self.$group.$name != other.$group.$name {
                        found.push(Longhand::$name);
                    })+
                })+
                found
            }

            pub(crate) fn get(&self, id: Longhand) -> Value {
                match id {
                    $($(Longhand::$name => Value::$name(Clone::clone(&self.$group.$name)),)+)+
                }
            }

            /// Sets a value. Its group stays shared if it has that value already.
            pub(crate) fn set(&mut self, value: &Value) {
                match value {
                    $($(Value::$name(value) => if self.$group.$name != *value {
                        Rc::make_mut(&mut self.$group).$name.clone_from(value);
                    })+)+
                }
            }
        }

        /// A property that has a value of its own.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[allow(non_camel_case_types, reason = "named after the fields")]
        pub(crate) enum Longhand { $($($name,)+)+ }

        /// The computed value of a longhand.
        #[derive(Clone, Debug, PartialEq)]
        #[allow(non_camel_case_types, reason = "named after the fields")]
        pub(crate) enum Value { $($($name($type),)+)+ }

        impl Longhand {
            pub(crate) const ALL: &[Self] = &[$($(Self::$name,)+)+];
            const FIELDS: &[(&str, bool)] = &[$($((stringify!($name), is_inherited!($kind)),)+)+];

            pub(crate) fn field_name(self) -> &'static str {
                Self::FIELDS[self as usize].0
            }

            pub(crate) fn is_inherited(self) -> bool {
                Self::FIELDS[self as usize].1
            }

            /// Reads a value from the front of the input.
            pub(crate) fn parse(self, input: &mut Input, cx: &Context) -> Option<Value> {
                match self {
                    $($(Self::$name => <$grammar>::parse(input, cx).map(Value::$name),)+)+
                }
            }
        }

        impl Value {
            pub(crate) fn write(&self) -> String {
                match self {
                    $($(Self::$name(value) => <$grammar>::write(value),)+)+
                }
            }

            pub(crate) fn mix(&self, to: &Self, weights: Weights) -> Option<Self> {
                match (self, to) {
                    $($((Self::$name(from), Self::$name(to)) => {
                        <$grammar>::mix(from, to, weights).map(Self::$name)
                    })+)+
                    _ => None,
                }
            }

            /// Replaces `currentcolor`.
            pub(crate) fn resolve_current(&mut self, current: &AbsoluteColor) {
                match self {
                    $($(Self::$name(value) => <$grammar>::resolve_current(value, current),)+)+
                }
            }
        }
    };
}
