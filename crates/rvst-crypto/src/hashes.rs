//! Digests, HMAC, and the key derivations that stand on it.

use std::num::NonZero;

use ring::{hkdf, hmac, pbkdf2};
use rvst_protocol::services::crypto::HashName;
use rvst_protocol::{Error, Result};

fn algorithms(hash: HashName) -> (hkdf::Algorithm, pbkdf2::Algorithm) {
    match hash {
        HashName::Sha1 => (hkdf::HKDF_SHA1_FOR_LEGACY_USE_ONLY, pbkdf2::PBKDF2_HMAC_SHA1),
        HashName::Sha256 => (hkdf::HKDF_SHA256, pbkdf2::PBKDF2_HMAC_SHA256),
        HashName::Sha384 => (hkdf::HKDF_SHA384, pbkdf2::PBKDF2_HMAC_SHA384),
        HashName::Sha512 => (hkdf::HKDF_SHA512, pbkdf2::PBKDF2_HMAC_SHA512),
    }
}

fn mac(hash: HashName) -> hmac::Algorithm {
    algorithms(hash).0.hmac_algorithm()
}

pub(crate) fn digest(hash: HashName, data: &[u8]) -> Vec<u8> {
    ring::digest::digest(mac(hash).digest_algorithm(), data).as_ref().to_vec()
}

pub(crate) fn sign(hash: HashName, key: &[u8], data: &[u8]) -> Vec<u8> {
    hmac::sign(&hmac::Key::new(mac(hash), key), data).as_ref().to_vec()
}

pub(crate) fn verify(hash: HashName, key: &[u8], data: &[u8], signature: &[u8]) -> bool {
    hmac::verify(&hmac::Key::new(mac(hash), key), data, signature).is_ok()
}

/// The most that one derivation yields.
const MOST_BYTES: usize = 1 << 20;

pub(crate) fn pbkdf2(
    hash: HashName,
    password: &[u8],
    salt: &[u8],
    iterations: u32,
    bytes: usize,
) -> Result<Vec<u8>> {
    let iterations = NonZero::new(iterations).ok_or(Error::failed("There are no iterations."))?;
    if bytes > MOST_BYTES {
        return Err(Error::failed(format!("PBKDF2 derives at most {MOST_BYTES} bytes.")));
    }
    let mut derived = vec![0; bytes];
    pbkdf2::derive(algorithms(hash).1, iterations, salt, password, &mut derived);
    Ok(derived)
}

pub(crate) fn hkdf(
    hash: HashName,
    key: &[u8],
    salt: &[u8],
    info: &[u8],
    bytes: usize,
) -> Result<Vec<u8>> {
    struct Length(usize);
    impl hkdf::KeyType for Length {
        fn len(&self) -> usize {
            self.0
        }
    }
    let too_long = |_| Error::failed("HKDF derives at most 255 times the length of its hash.");
    let (secret, info) = (hkdf::Salt::new(algorithms(hash).0, salt).extract(key), [info]);
    let output = secret.expand(&info, Length(bytes)).map_err(too_long)?;
    let mut derived = vec![0; bytes];
    output.fill(&mut derived).map_err(too_long)?;
    Ok(derived)
}
