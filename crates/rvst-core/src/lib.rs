//! The vocabulary that every RVST crate shares: node ids, ops, input and geometry.

mod cancellation;
mod geometry;
pub mod input;
mod medium;
mod node_id;
pub mod ops;
mod projection;
mod resources;
mod state;
pub mod trace;
mod viewport;

pub use cancellation::Cancellation;
pub use geometry::{Point, Rect, Sides, Size};
pub use medium::{CELL, Medium};
pub use node_id::{NodeId, NodeMap};
pub use projection::Projection;
pub use resources::{NoResources, Resource, ResourceError, Resources};
pub use state::ElementState;
pub use viewport::{ColorScheme, Preferences, Viewport};
