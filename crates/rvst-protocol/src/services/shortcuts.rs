//! `__rvst.shortcuts`.

use super::menus::Accelerator;
use crate::service::service;

service! {
    /// Hears keys while any program has the focus, in `shortcut` messages.
    Shortcuts {
        /// The job's number names the shortcut from then on.
        json register(job: u32, accelerator: Accelerator);
        /// Gives the keys back.
        numbers unregister(shortcut: u32);
        /// For the harness: acts as if they were pressed, and says whether anything listens.
        json press(accelerator: Accelerator) -> bool;
    }
}
