//! Drops and pinches on X11. A proxy window takes the drags, of which winit would read only files.
//!
//! <https://www.freedesktop.org/wiki/Specifications/XDND/>

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};

use rvst_traits::{DragStage, OutsideDrag, Transfer};
use x11rb::connection::Connection;
use x11rb::errors::ReplyOrIdError;
use x11rb::protocol::Event;
use x11rb::protocol::xinput::{self, ConnectionExt as _};
use x11rb::protocol::xproto::*;
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

use super::{Target, offer};

/// How long the source may take over each piece of its data.
const PATIENCE: Duration = Duration::from_secs(5);
const XDND_VERSION: u32 = 5;
/// XInput's masks for the beginning, the course and the end of a pinch.
const PINCH_EVENTS: u32 = 0b111 << 27;

type Outcome<T = ()> = Result<T, ReplyOrIdError>;

x11rb::atom_manager! {
    Atoms: AtomsCookie {
        INCR, XdndActionCopy, XdndAware, XdndDrop, XdndEnter, XdndFinished, XdndLeave,
        XdndPosition, XdndProxy, XdndSelection, XdndStatus, XdndTypeList,
    }
}

/// Destroying the proxy ends its thread.
pub(super) struct Proxy(Arc<RustConnection>, Window);

impl Drop for Proxy {
    fn drop(&mut self) {
        let _ = self.0.destroy_window(self.1).and_then(|_| self.0.flush());
    }
}

#[derive(Default)]
struct Drag {
    source: Window,
    types: Vec<String>,
    /// What the page is told until the drop.
    outline: Option<Transfer>,
    at: (f32, f32),
}

struct Listener {
    display: Arc<RustConnection>,
    atoms: Atoms,
    root: Window,
    window: Window,
    proxy: Window,
    target: Target,
    /// Events that came while data was awaited.
    put_off: VecDeque<Event>,
}

pub(super) fn listen(window: Window, target: Target) -> Option<Proxy> {
    let (display, screen) = x11rb::connect(None).ok()?;
    let (root, proxy) = (display.setup().roots[screen].root, display.generate_id().ok()?);
    let display = Arc::new(display);
    let atoms = Atoms::new(&*display).ok()?.reply().ok()?;
    let put_off = VecDeque::new();
    let mut listener =
        Listener { display: display.clone(), atoms, root, window, proxy, target, put_off };
    listener.announce().ok()?;
    std::thread::spawn(move || listener.serve());
    Some(Proxy(display, proxy))
}

impl Listener {
    fn announce(&self) -> Outcome {
        let Self { display, atoms, proxy, window, root, .. } = self;
        let events = CreateWindowAux::new()
            .event_mask(EventMask::PROPERTY_CHANGE | EventMask::STRUCTURE_NOTIFY);
        display.create_window(
            0,
            *proxy,
            *root,
            0,
            0,
            1,
            1,
            0,
            WindowClass::INPUT_ONLY,
            0,
            &events,
        )?;
        display.change_property32(
            PropMode::REPLACE,
            *proxy,
            atoms.XdndAware,
            AtomEnum::ATOM,
            &[XDND_VERSION],
        )?;
        for owner in [*proxy, *window] {
            display.change_property32(
                PropMode::REPLACE,
                owner,
                atoms.XdndProxy,
                AtomEnum::WINDOW,
                &[*proxy],
            )?;
        }
        let version = display.xinput_xi_query_version(2, 4).ok().and_then(|it| it.reply().ok());
        if version.is_some_and(|it| (it.major_version, it.minor_version) >= (2, 4)) {
            let deviceid = xinput::Device::ALL_MASTER.into();
            let mask = xinput::EventMask { deviceid, mask: vec![PINCH_EVENTS.into()] };
            display.xinput_xi_select_events(*window, &[mask])?;
        }
        Ok(display.flush()?)
    }

    fn serve(&mut self) {
        let (mut drag, mut scale) = (Drag::default(), 1.0);
        while let Some(event) =
            self.put_off.pop_front().or_else(|| self.display.wait_for_event().ok())
        {
            match event {
                // It fails when the source has gone, which ends only that drag.
                Event::ClientMessage(it) => {
                    drop(self.answer(it.type_, it.data.as_data32(), &mut drag))
                }
                Event::XinputGesturePinchBegin(_) => scale = 1.0,
                Event::XinputGesturePinchUpdate(it) => {
                    self.target.pinch(f64::from(it.scale) / 65_536.0, &mut scale)
                }
                Event::DestroyNotify(_) => break,
                _ => {}
            }
        }
    }

    fn answer(&mut self, kind: Atom, data: [u32; 5], drag: &mut Drag) -> Outcome {
        let atoms = self.atoms;
        if kind == atoms.XdndEnter {
            *drag = Drag { source: data[0], types: self.types_of(data)?, ..Drag::default() };
        }
        let is_useful = offer::first_useful(&drag.types).is_some();
        let (accepts, action) = if is_useful { (1, atoms.XdndActionCopy) } else { (0, 0) };
        let target = self.target.clone();
        let tell = |stage, data, (x, y)| target.drag(OutsideDrag { stage, data, x, y });
        if kind == atoms.XdndPosition {
            let (x, y) = ((data[2] >> 16) as i16, data[2] as i16);
            let inside =
                self.display.translate_coordinates(self.root, self.window, x, y)?.reply()?;
            drag.at = (inside.dst_x.into(), inside.dst_y.into());
            if is_useful {
                let outline = || offer::gather(&drag.types, false, |name| self.read(name, data[3]));
                tell(DragStage::Over, drag.outline.get_or_insert_with(outline).clone(), drag.at);
            }
            // The second bit asks to hear of every move.
            self.send(drag.source, atoms.XdndStatus, [accepts | 2, 0, 0, action])?;
        } else if kind == atoms.XdndDrop {
            if is_useful {
                let whole = offer::gather(&drag.types, true, |name| self.read(name, data[2]));
                tell(DragStage::Drop, whole, drag.at);
            }
            self.send(std::mem::take(drag).source, atoms.XdndFinished, [accepts, action, 0, 0])?;
        } else if kind == atoms.XdndLeave {
            tell(DragStage::Leave, Transfer::default(), std::mem::take(drag).at);
        }
        Ok(())
    }

    fn send(&self, to: Window, kind: Atom, [a, b, c, d]: [u32; 4]) -> Outcome {
        let message = ClientMessageEvent::new(32, to, kind, [self.window, a, b, c, d]);
        self.display.send_event(false, to, EventMask::NO_EVENT, message)?;
        Ok(self.display.flush()?)
    }

    /// Up to three are in the message, and more in a property.
    fn types_of(&self, [source, flags, first @ ..]: [u32; 5]) -> Outcome<Vec<String>> {
        let list = self
            .display
            .get_property(false, source, self.atoms.XdndTypeList, AtomEnum::ATOM, 0, 256)?
            .reply()?;
        let all: Vec<_> =
            list.value32().filter(|_| flags & 1 == 1).map_or(first.to_vec(), Iterator::collect);
        let name = |atom| {
            Ok(String::from_utf8_lossy(&self.display.get_atom_name(atom)?.reply()?.name)
                .into_owned())
        };
        all.into_iter().filter(|&atom| atom != 0).map(name).collect()
    }

    /// <https://x.org/releases/X11R7.6/doc/xorg-docs/specs/ICCCM/icccm.html#incr_properties>
    fn read(&mut self, name: &str, time: Timestamp) -> Option<Vec<u8>> {
        let (display, proxy, place) = (self.display.clone(), self.proxy, self.atoms.XdndSelection);
        let kind = display.intern_atom(false, name.as_bytes()).ok()?.reply().ok()?.atom;
        let take = || {
            display
                .get_property(true, proxy, place, AtomEnum::ANY, 0, u32::MAX / 4)
                .ok()?
                .reply()
                .ok()
        };
        display.convert_selection(proxy, place, kind, place, time).ok()?;
        self.await_event(|event| matches!(event, Event::SelectionNotify(_)))?;
        let first = take().filter(|first| first.type_ != 0)?;
        if first.type_ != self.atoms.INCR {
            return Some(first.value);
        }
        let mut whole = Vec::new();
        while whole.len() <= offer::MAX_BYTES {
            self.await_event(
                |it| matches!(it, Event::PropertyNotify(it) if it.state == Property::NEW_VALUE),
            )?;
            match take()?.value {
                piece if piece.is_empty() => return Some(whole),
                piece => whole.extend(piece),
            }
        }
        None
    }

    fn await_event(&mut self, is_it: impl Fn(&Event) -> bool) -> Option<()> {
        let began = Instant::now();
        self.display.flush().ok()?;
        while began.elapsed() < PATIENCE {
            match self.display.poll_for_event().ok()? {
                Some(event) if is_it(&event) => return Some(()),
                Some(event) => self.put_off.push_back(event),
                None => std::thread::sleep(Duration::from_millis(1)),
            }
        }
        None
    }
}
