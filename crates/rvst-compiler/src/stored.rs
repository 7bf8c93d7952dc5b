//! Stores and loads compiled modules, which spare an app the parsing at each start.
#![allow(unsafe_code, reason = "QuickJS does not verify bytecode")]

use std::borrow::Cow;
use std::io::{self, Read};

use flate2::Compression;
use flate2::bufread::{DeflateDecoder, DeflateEncoder};
use rquickjs::{Ctx, Module, Result};

/// The other chunks load on first use, so no start waits for them.
fn is_deflated(chunk: &str) -> bool {
    chunk != "bridge"
}

fn read_all(mut reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).map(|_| bytes)
}

/// A compiled chunk of the bridge, as a program or a package stores it.
pub fn store(chunk: &str, code: Vec<u8>) -> io::Result<Vec<u8>> {
    if is_deflated(chunk) {
        read_all(DeflateEncoder::new(&code[..], Compression::default()))
    } else {
        Ok(code)
    }
}

/// Undoes [`store`].
pub fn restore<'a>(chunk: &str, stored: &'a [u8]) -> io::Result<Cow<'a, [u8]>> {
    if is_deflated(chunk) {
        read_all(DeflateDecoder::new(stored)).map(Cow::Owned)
    } else {
        Ok(stored.into())
    }
}

/// Takes what this crate has compiled, and nothing else.
pub fn load<'js>(ctx: &Ctx<'js>, bytes: &[u8]) -> Result<Module<'js>> {
    // SAFETY: bytecode comes only from `compile`, now or by way of the running executable's own
    // file, and so from this same version of QuickJS, which copies all that it reads.
    unsafe { Module::load(ctx.clone(), bytes) }
}
