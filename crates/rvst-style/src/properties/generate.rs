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
        }

        impl ComputedStyle {
            pub(crate) fn build_initial() -> Self {
                Self {
                    $($group: Rc::new($Group { $($name: $initial),+ }),)+
                    custom: CustomProperties::default(),
                    decorations: none(),
                    original_display: Display::Inline,
                    is_dark: false,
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
                }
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
        }
    };
}
