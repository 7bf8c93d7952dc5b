//! AES in CBC and counter mode, and as a key wrap.

use aes::cipher::block_padding::Pkcs7;
use aes::cipher::{BlockModeDecrypt, BlockModeEncrypt, KeyInit, KeyIvInit, StreamCipher};
use aes_kw::AesKw;
use rvst_protocol::{Error, Result};

use crate::{misfit, undecryptable};

pub(crate) const BLOCK: usize = 16;

/// Evaluates the body with a name for the cipher that takes this key.
macro_rules! with_aes {
    ($key:expr, $aes:ident => $body:expr) => {
        with_aes!(@sizes $key, $aes, $body, 16 Aes128 24 Aes192 32 Aes256)
    };
    (@sizes $key:expr, $aes:ident, $body:expr, $($bytes:literal $type:ident)+) => {
        match $key.len() {
            $($bytes => {
                type $aes = aes::$type;
                $body
            })+
            _ => Err(misfit()),
        }
    };
}

pub(crate) fn cbc(key: &[u8], iv: &[u8], data: &[u8], decrypts: bool) -> Result<Vec<u8>> {
    let bad_iv = |_| Error::failed("The iv must have 16 bytes.");
    with_aes!(key, Aes => if decrypts {
        let cipher = cbc::Decryptor::<Aes>::new_from_slices(key, iv).map_err(bad_iv)?;
        cipher.decrypt_padded_vec::<Pkcs7>(data).map_err(undecryptable)
    } else {
        let cipher = cbc::Encryptor::<Aes>::new_from_slices(key, iv).map_err(bad_iv)?;
        Ok(cipher.encrypt_padded_vec::<Pkcs7>(data))
    })
}

/// Only the last `bits` of the counter count, and they wrap around without a carry.
pub(crate) fn ctr(key: &[u8], counter: &[u8], bits: u32, data: &[u8]) -> Result<Vec<u8>> {
    let counter = counter.try_into().map_err(|_| Error::failed("The counter must have 16 bytes."));
    let counter = u128::from_be_bytes(counter?);
    if !(1..=128).contains(&bits) {
        return Err(Error::failed("The counter's length must be from 1 to 128 bits."));
    }
    let mask = u128::MAX >> (128 - bits);
    if data.len().div_ceil(BLOCK).saturating_sub(1) as u128 > mask {
        return Err(Error::failed("The data is so long that the counter would repeat."));
    }
    let until_wrap = usize::try_from(mask - (counter & mask)).unwrap_or(usize::MAX);
    let until_wrap = until_wrap.saturating_add(1).saturating_mul(BLOCK).min(data.len());
    let mut output = data.to_vec();
    let (before, after) = output.split_at_mut(until_wrap);
    for (first, part) in [(counter, before), (counter & !mask, after)] {
        with_aes!(key, Aes => ctr::Ctr128BE::<Aes>::new_from_slices(key, &first.to_be_bytes())
            .map(|mut cipher| cipher.apply_keystream(part))
            .map_err(Error::failed))?;
    }
    Ok(output)
}

/// <https://www.rfc-editor.org/rfc/rfc3394>
pub(crate) fn key_wrap(key: &[u8], data: &[u8], unwraps: bool) -> Result<Vec<u8>> {
    if !data.len().is_multiple_of(8) || data.len() < if unwraps { 24 } else { 16 } {
        return Err(Error::failed("AES-KW wraps a multiple of 8 bytes, and at least 16."));
    }
    let mut output = vec![0; if unwraps { data.len() - 8 } else { data.len() + 8 }];
    with_aes!(key, Aes => {
        let cipher = AesKw::<Aes>::new_from_slice(key).map_err(Error::failed)?;
        match unwraps {
            true => cipher.unwrap_key(data, &mut output).map(drop).map_err(undecryptable),
            false => cipher.wrap_key(data, &mut output).map(drop).map_err(Error::failed),
        }
    })?;
    Ok(output)
}
