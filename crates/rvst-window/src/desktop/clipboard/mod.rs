//! The system's clipboard.

#[cfg(target_os = "linux")]
mod all_types;

use std::io::Cursor;
use std::sync::{Mutex, PoisonError};

use arboard::{Error, Get, ImageData, Set};
use image::{ImageFormat, RgbaImage};
use rvst_traits::{Board, ShellError, Transfer};

struct Connection {
    system: arboard::Clipboard,
    /// What the app last copied, and what of that the system could hold. While it still holds just
    /// that, a paste gets the whole, with the types that only the app knows.
    copied: Option<(Transfer, Held)>,
}

#[derive(Default, PartialEq)]
struct Held {
    text: Option<String>,
    html: Option<String>,
    picture: Option<RgbaImage>,
}

/// Connects on first use.
#[derive(Default)]
pub(crate) struct Clipboard(Mutex<Option<Connection>>);

impl Clipboard {
    pub(crate) fn read_text(&self, board: Board) -> Result<String, ShellError> {
        self.connected(|it| Ok(if_there(it.get(board).text())?.unwrap_or_default()))
    }

    pub(crate) fn read(&self) -> Result<Transfer, ShellError> {
        self.connected(|it| {
            let board = Board::Clipboard;
            let (text, html) = (if_there(it.get(board).text())?, it.get(board).html().ok());
            let picture =
                it.get(board).image().ok().and_then(|ImageData { width, height, bytes }| {
                    RgbaImage::from_raw(width as u32, height as u32, bytes.into_owned())
                });
            let held = Held { text, html, picture };
            let files = it.get(board).file_list().unwrap_or_default();
            if let Some((whole, _)) =
                it.copied.as_ref().filter(|it| it.1 == held && files.is_empty())
            {
                return Ok(whole.clone());
            }
            let texts = [("text/plain", held.text), ("text/html", held.html)].into_iter();
            Ok(Transfer {
                texts: texts.filter_map(|(kind, text)| Some((kind.to_owned(), text?))).collect(),
                paths: files
                    .iter()
                    .map(|path| path.to_string_lossy().trim_end_matches('\r').into())
                    .collect(),
                picture: held.picture.and_then(|picture| {
                    let mut png = Cursor::new(Vec::new());
                    picture.write_to(&mut png, ImageFormat::Png).ok().map(|()| png.into_inner())
                }),
            })
        })
    }

    /// arboard offers other programs either a picture or texts. Plain text decides for the texts.
    pub(crate) fn write(&self, board: Board, data: Transfer) -> Result<(), ShellError> {
        let [text, html] = ["text/plain", "text/html"].map(|it| data.text(it).map(str::to_owned));
        let picture = data.picture.as_deref().map(image::load_from_memory).transpose();
        let picture = picture.map_err(|cause| ShellError::Clipboard(cause.to_string()))?;
        let picture = picture.map(image::DynamicImage::into_rgba8);
        #[cfg(target_os = "linux")]
        if let (Some(png), Board::Clipboard) = (&data.picture, board)
            && (text.is_some() || html.is_some())
            && all_types::offer(png, text.as_deref(), html.as_deref())
        {
            return self.connected(|it| {
                it.copied = Some((data, Held { text, html, picture }));
                Ok(())
            });
        }
        let held = match picture.filter(|_| text.is_none()) {
            Some(picture) => Held { picture: Some(picture), ..Held::default() },
            None => Held { text: Some(text.unwrap_or_default()), html, picture: None },
        };
        self.connected(|it| {
            match (&held.picture, held.html.as_deref(), held.text.as_deref()) {
                (Some(picture), ..) => {
                    let (width, height) = (picture.width() as usize, picture.height() as usize);
                    it.set(board).image(ImageData { width, height, bytes: (**picture).into() })
                }
                (_, Some(html), text) => it.set(board).html(html, text),
                (.., text) => it.set(board).text(text.unwrap_or_default()),
            }?;
            if board == Board::Clipboard {
                it.copied = Some((data, held));
            }
            Ok(())
        })
    }

    /// Dropping the connection is what hands its content to the desktop's clipboard manager.
    pub(crate) fn release(&self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take();
    }

    fn connected<T>(
        &self,
        work: impl FnOnce(&mut Connection) -> Result<T, Error>,
    ) -> Result<T, ShellError> {
        let mut held = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let connect = || Ok(Connection { system: arboard::Clipboard::new()?, copied: None });
        let outcome = held.take().map_or_else(connect, Ok).and_then(|it| work(held.insert(it)));
        outcome.map_err(|error| ShellError::Clipboard(error.to_string()))
    }
}

fn if_there<T>(read: Result<T, Error>) -> Result<Option<T>, Error> {
    match read {
        Err(error @ (Error::ClipboardNotSupported | Error::ClipboardOccupied)) => Err(error),
        // Some owners answer with what they have, whichever type was asked for.
        other => Ok(other.ok()),
    }
}

#[cfg_attr(not(target_os = "linux"), allow(unused_variables, reason = "there is one clipboard"))]
impl Connection {
    fn get(&mut self, board: Board) -> Get<'_> {
        let get = self.system.get();
        #[cfg(target_os = "linux")]
        let get = arboard::GetExtLinux::clipboard(get, selection_of(board));
        get
    }

    fn set(&mut self, board: Board) -> Set<'_> {
        let set = self.system.set();
        #[cfg(target_os = "linux")]
        let set = arboard::SetExtLinux::clipboard(set, selection_of(board));
        set
    }
}

#[cfg(target_os = "linux")]
fn selection_of(board: Board) -> arboard::LinuxClipboardKind {
    match board {
        Board::Clipboard => arboard::LinuxClipboardKind::Clipboard,
        Board::Primary => arboard::LinuxClipboardKind::Primary,
    }
}
