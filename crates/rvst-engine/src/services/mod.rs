//! The engine's side of the services in `rvst-protocol`.

mod animations;
mod boundaries;
mod css;
mod fonts;
mod geometry;
mod html;
mod observers;
mod scroll;
mod svg;
mod tree;
mod view;
mod view_transitions;

use rvst_protocol::{Call, Reply, Result, ServiceId, services};

pub(crate) use view_transitions::ViewTransition;

use crate::Engine;

impl Engine {
    /// Serves one call from the bridge.
    pub fn serve(&mut self, call: Call<'_>) -> Result<Reply> {
        match call.method.service()? {
            ServiceId::Animations => services::animations::dispatch(self, call),
            ServiceId::Boundaries => services::boundaries::dispatch(self, call),
            ServiceId::Canvas => services::canvas::dispatch(self, call),
            ServiceId::Css => services::css::dispatch(self, call),
            ServiceId::Fonts => services::fonts::dispatch(self, call),
            ServiceId::Geometry => services::geometry::dispatch(self, call),
            ServiceId::Html => services::html::dispatch(self, call),
            ServiceId::Media => services::media::dispatch(self, call),
            ServiceId::Observers => services::observers::dispatch(self, call),
            ServiceId::Scroll => services::scroll::dispatch(self, call),
            ServiceId::Svg => services::svg::dispatch(self, call),
            ServiceId::Tree => services::tree::dispatch(self, call),
            ServiceId::View => services::view::dispatch(self, call),
            ServiceId::ViewTransitions => services::view_transitions::dispatch(self, call),
            _ => Err(call.method.unknown()),
        }
    }
}
