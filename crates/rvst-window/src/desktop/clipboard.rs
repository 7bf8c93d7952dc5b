//! The system's clipboard, or a private one for a run without a window.

/// Holds copied text.
pub enum Clipboard {
    /// The desktop's, connected to on first use.
    System(Option<arboard::Clipboard>),
    /// One that no other program sees.
    Private(String),
}

impl Clipboard {
    /// The text on the clipboard, which is empty when it holds something else.
    pub fn read_text(&mut self) -> Result<String, String> {
        match self {
            Self::Private(text) => Ok(text.clone()),
            Self::System(system) => match connect(system)?.get_text() {
                Err(arboard::Error::ContentNotAvailable) => Ok(String::new()),
                result => result.map_err(|error| error.to_string()),
            },
        }
    }

    /// Replaces what the clipboard holds.
    pub fn write_text(&mut self, text: String) -> Result<(), String> {
        match self {
            Self::Private(held) => *held = text,
            Self::System(system) => {
                connect(system)?.set_text(text).map_err(|error| error.to_string())?
            }
        }
        Ok(())
    }
}

fn connect(system: &mut Option<arboard::Clipboard>) -> Result<&mut arboard::Clipboard, String> {
    let connected = system.take().map_or_else(arboard::Clipboard::new, Ok);
    Ok(system.insert(connected.map_err(|error| format!("cannot reach the clipboard: {error}"))?))
}
