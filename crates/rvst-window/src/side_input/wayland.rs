//! Drops and pinches on Wayland, through a second queue on winit's own connection.
//!
//! <https://wayland.freedesktop.org/docs/html/apa.html#protocol-spec-wl_data_device>

use std::collections::BTreeMap;
use std::ffi::c_void;
use std::io::Read;
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::ptr::NonNull;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;

use rvst_traits::{DragStage, OutsideDrag, Transfer};
use wayland_client::backend::Backend;
use wayland_client::globals::{GlobalListContents, registry_queue_init};
use wayland_client::protocol::wl_data_device::{self, WlDataDevice};
use wayland_client::protocol::wl_data_device_manager::{DndAction, WlDataDeviceManager};
use wayland_client::protocol::wl_data_offer::{self, WlDataOffer};
use wayland_client::protocol::wl_pointer::WlPointer;
use wayland_client::protocol::wl_registry::{self, WlRegistry};
use wayland_client::protocol::wl_seat::{self, Capability, WlSeat};
use wayland_client::protocol::wl_surface::WlSurface;
use wayland_client::{
    Connection, Dispatch, Proxy, QueueHandle, WEnum, delegate_noop, event_created_child,
};
use wayland_protocols::wp::pointer_gestures::zv1::client::zwp_pointer_gesture_pinch_v1::{
    self as pinch, ZwpPointerGesturePinchV1 as Pinch,
};
use wayland_protocols::wp::pointer_gestures::zv1::client::zwp_pointer_gestures_v1::ZwpPointerGesturesV1 as Gestures;

use super::{Target, offer};

/// How long the source may take over each piece of its data.
const PATIENCE: Duration = Duration::from_secs(5);

/// The types of an offer.
type Types = Mutex<Vec<String>>;

/// The windows, by the addresses of their surfaces.
fn targets() -> MutexGuard<'static, BTreeMap<usize, Target>> {
    static TARGETS: Mutex<BTreeMap<usize, Target>> = Mutex::new(BTreeMap::new());
    TARGETS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn target_of(surface: &WlSurface) -> Option<Target> {
    targets().get(&surface.id().as_ptr().addr()).cloned()
}

pub(super) struct Listed(usize);

impl Drop for Listed {
    fn drop(&mut self) {
        targets().remove(&self.0);
    }
}

pub(super) fn listen(display: NonNull<c_void>, surface: NonNull<c_void>, target: Target) -> Listed {
    static STARTED: Once = Once::new();
    targets().insert(surface.addr().get(), target);
    STARTED.call_once(|| {
        #[allow(unsafe_code, reason = "winit gives its connection only as a pointer")]
        // SAFETY: it is a `wl_display`, and the event loop that owns it is never dropped.
        let backend = unsafe { Backend::from_foreign_display(display.as_ptr().cast()) };
        std::thread::spawn(move || serve(&Connection::from_backend(backend)));
    });
    Listed(surface.addr().get())
}

fn serve(connection: &Connection) -> Option<()> {
    let (globals, mut queue) = registry_queue_init::<Listener>(connection).ok()?;
    let handle = queue.handle();
    let seat: WlSeat = globals.bind(&handle, 1..=5, ()).ok()?;
    let manager: Option<WlDataDeviceManager> = globals.bind(&handle, 3..=3, ()).ok();
    let _device = manager.map(|manager| manager.get_data_device(&seat, &handle, ()));
    let mut listener =
        Listener { gestures: globals.bind(&handle, 1..=1, ()).ok(), drag: None, pinch: None };
    loop {
        queue.blocking_dispatch(&mut listener).ok()?;
    }
}

struct Listener {
    /// Until the seat has a pointer.
    gestures: Option<Gestures>,
    drag: Option<Drag>,
    /// The window that is being pinched, and the scale so far.
    pinch: Option<(Target, f64)>,
}

struct Drag {
    offer: WlDataOffer,
    types: Vec<String>,
    target: Target,
    /// What the page is told until the drop.
    outline: Transfer,
    at: (f32, f32),
}

impl Drag {
    fn tell(&self, stage: DragStage, data: Transfer) {
        self.target.drag(OutsideDrag { stage, data, x: self.at.0, y: self.at.1 });
    }

    fn gather(&self, connection: &Connection, is_dropped: bool) -> Transfer {
        offer::gather(&self.types, is_dropped, |name| {
            // Unlike a pipe, a socket can give up on a source that never writes.
            let (ours, theirs) = UnixStream::pair().ok()?;
            self.offer.receive(name.to_owned(), theirs.as_fd());
            connection.flush().ok()?;
            drop(theirs);
            ours.set_read_timeout(Some(PATIENCE)).ok()?;
            let mut bytes = Vec::new();
            let length = ours.take(offer::MAX_BYTES as u64).read_to_end(&mut bytes).ok()?;
            (length < offer::MAX_BYTES).then_some(bytes)
        })
    }
}

impl Dispatch<WlDataDevice, ()> for Listener {
    fn event(
        this: &mut Self,
        _: &WlDataDevice,
        event: wl_data_device::Event,
        (): &(),
        connection: &Connection,
        _: &QueueHandle<Self>,
    ) {
        use wl_data_device::Event;
        match event {
            Event::Enter { serial, surface, x, y, id: Some(offer) } => {
                let types = offer
                    .data::<Types>()
                    .and_then(|it| Some(it.lock().ok()?.clone()))
                    .unwrap_or_default();
                let Some((target, useful)) =
                    target_of(&surface).zip(offer::first_useful(&types).cloned())
                else {
                    return offer.destroy();
                };
                offer.accept(serial, Some(useful));
                offer.set_actions(DndAction::Copy, DndAction::Copy);
                let mut drag = Drag {
                    offer,
                    types,
                    target,
                    outline: Transfer::default(),
                    at: (x as f32, y as f32),
                };
                drag.outline = drag.gather(connection, false);
                drag.tell(DragStage::Over, drag.outline.clone());
                this.drag = Some(drag);
            }
            Event::Motion { x, y, .. } => this.drag.iter_mut().for_each(|drag| {
                drag.at = (x as f32, y as f32);
                drag.tell(DragStage::Over, drag.outline.clone());
            }),
            Event::Drop => this.drag.take().into_iter().for_each(|drag| {
                drag.tell(DragStage::Drop, drag.gather(connection, true));
                drag.offer.finish();
                drag.offer.destroy();
            }),
            Event::Leave => this.drag.take().into_iter().for_each(|drag| {
                drag.tell(DragStage::Leave, Transfer::default());
                drag.offer.destroy();
            }),
            Event::Selection { id: Some(offer) } => offer.destroy(),
            _ => {}
        }
    }

    event_created_child!(Listener, WlDataDevice, [
        wl_data_device::EVT_DATA_OFFER_OPCODE => (WlDataOffer, Types::default())
    ]);
}

impl Dispatch<WlDataOffer, Types> for Listener {
    fn event(
        _: &mut Self,
        _: &WlDataOffer,
        event: wl_data_offer::Event,
        types: &Types,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        if let (wl_data_offer::Event::Offer { mime_type }, Ok(mut types)) = (event, types.lock()) {
            types.push(mime_type);
        }
    }
}

impl Dispatch<WlSeat, ()> for Listener {
    fn event(
        this: &mut Self,
        seat: &WlSeat,
        event: wl_seat::Event,
        (): &(),
        _: &Connection,
        handle: &QueueHandle<Self>,
    ) {
        if let wl_seat::Event::Capabilities { capabilities: WEnum::Value(has) } = event
            && let Some(gestures) = this.gestures.take_if(|_| has.contains(Capability::Pointer))
        {
            gestures.get_pinch_gesture(&seat.get_pointer(handle, ()), handle, ());
        }
    }
}

impl Dispatch<Pinch, ()> for Listener {
    fn event(
        this: &mut Self,
        _: &Pinch,
        event: pinch::Event,
        (): &(),
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        match (event, &mut this.pinch) {
            (pinch::Event::Begin { surface, .. }, pinch) => {
                *pinch = target_of(&surface).map(|it| (it, 1.0))
            }
            (pinch::Event::Update { scale, .. }, Some((target, last))) => target.pinch(scale, last),
            (_, pinch) => *pinch = None,
        }
    }
}

impl Dispatch<WlRegistry, GlobalListContents> for Listener {
    fn event(
        _: &mut Self,
        _: &WlRegistry,
        _: wl_registry::Event,
        _: &GlobalListContents,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
    }
}

delegate_noop!(Listener: WlDataDeviceManager);
delegate_noop!(Listener: Gestures);
delegate_noop!(Listener: ignore WlPointer);
