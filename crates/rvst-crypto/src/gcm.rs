//! AES-GCM.
//!
//! ring has the usual form. The web also allows 192-bit keys, short tags and an IV of any length,
//! which no crate takes at run time. Those join RustCrypto's counter mode and GHASH as section 7 of
//! [SP 800-38D](https://doi.org/10.6028/NIST.SP.800-38D) says.

use ghash::GHash;
use ghash::universal_hash::UniversalHash;
use ring::aead::{AES_128_GCM, AES_256_GCM, Aad, LessSafeKey, Nonce, UnboundKey};
use rvst_protocol::{Error, Result};
use subtle::ConstantTimeEq;

use crate::ciphers::{BLOCK, ctr};
use crate::{misfit, undecryptable};

fn usual(key: &[u8], iv: &[u8], tag_bytes: usize) -> Option<(LessSafeKey, Nonce)> {
    let algorithm = if key.len() == 16 { &AES_128_GCM } else { &AES_256_GCM };
    let key = LessSafeKey::new(UnboundKey::new(algorithm, key).ok()?);
    (tag_bytes == BLOCK).then_some((key, Nonce::try_assume_unique_for_key(iv).ok()?))
}

struct General<'a> {
    key: &'a [u8],
    hash: GHash,
    first_counter: [u8; BLOCK],
}

impl<'a> General<'a> {
    fn new(key: &'a [u8], iv: &[u8], tag_bytes: usize) -> Result<Self> {
        if iv.is_empty() {
            return Err(Error::failed("The iv is empty."));
        }
        if !matches!(tag_bytes, 4 | 8 | 12..=16) {
            return Err(misfit());
        }
        let subkey = ctr(key, &[0; BLOCK], 32, &[0; BLOCK])?;
        let hash = GHash::new(subkey.as_slice().try_into().map_err(|_| misfit())?);
        let mut gcm = Self { key, hash, first_counter: 1_u128.to_be_bytes() };
        match iv.len() {
            12 => gcm.first_counter[..12].copy_from_slice(iv),
            _ => gcm.first_counter = gcm.digest(&[], iv),
        }
        Ok(gcm)
    }

    fn digest(&self, first: &[u8], second: &[u8]) -> [u8; BLOCK] {
        let mut hash = self.hash.clone();
        hash.update_padded(first);
        hash.update_padded(second);
        let bits = [first, second].map(|part| (part.len() as u64 * 8).to_be_bytes());
        hash.update_padded(bits.as_flattened());
        hash.finalize().into()
    }

    /// The first block of the key stream is the tag's.
    fn apply(&self, data: &[u8]) -> Result<Vec<u8>> {
        let padded = [&[0; BLOCK], data].concat();
        Ok(ctr(self.key, &self.first_counter, 32, &padded)?.split_off(BLOCK))
    }

    fn tag(&self, extra: &[u8], encrypted: &[u8]) -> Result<Vec<u8>> {
        ctr(self.key, &self.first_counter, 32, &self.digest(extra, encrypted))
    }
}

pub(crate) fn seal(
    key: &[u8],
    iv: &[u8],
    extra: &[u8],
    tag_bytes: usize,
    data: &[u8],
) -> Result<Vec<u8>> {
    if let Some((key, nonce)) = usual(key, iv, tag_bytes) {
        let mut output = Vec::with_capacity(data.len() + BLOCK);
        output.extend(data);
        key.seal_in_place_append_tag(nonce, Aad::from(extra), &mut output)
            .map_err(Error::failed)?;
        return Ok(output);
    }
    let gcm = General::new(key, iv, tag_bytes)?;
    let mut output = gcm.apply(data)?;
    output.extend(&gcm.tag(extra, &output)?[..tag_bytes]);
    Ok(output)
}

pub(crate) fn open(
    key: &[u8],
    iv: &[u8],
    extra: &[u8],
    tag_bytes: usize,
    data: &[u8],
) -> Result<Vec<u8>> {
    let length = data.len().checked_sub(tag_bytes).ok_or(()).map_err(undecryptable)?;
    if let Some((key, nonce)) = usual(key, iv, tag_bytes) {
        let mut output = data.to_vec();
        key.open_in_place(nonce, Aad::from(extra), &mut output).map_err(undecryptable)?;
        output.truncate(length);
        return Ok(output);
    }
    let gcm = General::new(key, iv, tag_bytes)?;
    let (encrypted, tag) = data.split_at(length);
    if !bool::from(gcm.tag(extra, encrypted)?[..tag_bytes].ct_eq(tag)) {
        return Err(undecryptable(()));
    }
    gcm.apply(encrypted)
}
