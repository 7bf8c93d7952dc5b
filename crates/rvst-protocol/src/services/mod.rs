//! The services that script calls, each with the types that it takes and gives.

macro_rules! services {
    ($($module:ident: $service:ident,)+) => {
        /// Names a service. Its place in the list is part of its methods' numbers.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(missing_docs, reason = "each is documented at the trait of its name")]
        pub enum ServiceId { $($service),+ }

        impl ServiceId {
            pub(crate) const ALL: &[Self] = &[$(Self::$service),+];
        }

        #[cfg(feature = "typescript")]
        pub(crate) fn describe(all: &mut crate::description::Description) {
            $($module::describe(all);)+
        }
    };
}

pub mod animations;
pub mod boundaries;
pub mod canvas;
pub mod css;
pub mod fonts;
pub mod geometry;
pub mod html;
pub mod media;
pub mod scroll;
pub mod svg;
pub mod tree;
pub mod view;

services! {
    animations: Animations,
    boundaries: Boundaries,
    canvas: Canvas,
    css: Css,
    fonts: Fonts,
    geometry: Geometry,
    html: Html,
    media: Media,
    scroll: Scroll,
    svg: Svg,
    tree: Tree,
    view: View,
}
