//! The algorithms of [Web Cryptography](https://w3c.github.io/webcrypto/), from ring and RustCrypto.
//!
//! Script checks names, usages and parameters. This checks keys, and does the mathematics.

mod ciphers;
mod curve25519;
mod gcm;
mod hashes;
mod nist;
mod rsa_keys;

use rvst_protocol::services::crypto::{
    Cipher, CryptoOperation, KeyFamily, KeyFormat, SignatureScheme,
};
use rvst_protocol::{Error, ErrorCode, Result};

/// Far above the largest key that is supported, whose encoding takes under 5,000.
const MOST_KEY_BYTES: usize = 16_384;

/// The numbers of a JSON Web Key, in the order of its standard.
type Numbers = Vec<Vec<u8>>;

/// What differs between kinds of key pair.
trait Family {
    fn import(&self, format: KeyFormat, key: &[u8]) -> Result<Vec<u8>>;
    fn join(&self, numbers: &[Vec<u8>]) -> Result<Vec<u8>>;
    fn split(&self, is_private: bool, key: &[u8]) -> Result<Numbers>;

    fn generate(&self) -> Result<Vec<u8>> {
        Err(misfit())
    }

    fn agree(&self, _private: &[u8], _public: &[u8]) -> Result<Vec<u8>> {
        Err(misfit())
    }

    fn sign(&self, _key: &[u8], _message: &[u8]) -> Result<Vec<u8>> {
        Err(misfit())
    }

    fn verify(&self, _key: &[u8], _message: &[u8], _signature: &[u8]) -> Result<bool> {
        Err(misfit())
    }
}

fn family(name: KeyFamily) -> &'static dyn Family {
    match name {
        KeyFamily::Rsa => &rsa_keys::Rsa,
        KeyFamily::P256 => &nist::P256,
        KeyFamily::P384 => &nist::P384,
        KeyFamily::P521 => &nist::P521,
        KeyFamily::Ed25519 => &curve25519::Ed25519,
        KeyFamily::X25519 => &curve25519::X25519,
    }
}

fn misfit() -> Error {
    Error::new(ErrorCode::BadRequest, "The inputs do not fit the operation.")
}

fn bad_key(cause: impl std::fmt::Display) -> Error {
    Error::failed(format!("The key is not valid: {cause}."))
}

/// Every cause reads the same, since telling them apart would help an attacker.
fn undecryptable<T>(_: T) -> Error {
    Error::failed("The data cannot be decrypted: it is damaged, or the key is another.")
}

fn check_size(bytes: usize) -> Result<()> {
    if bytes > MOST_KEY_BYTES { Err(bad_key("it is too large")) } else { Ok(()) }
}

/// Checks a key, and gives it as PKCS #8 or SPKI.
pub fn import_key(name: KeyFamily, format: KeyFormat, key: &[u8]) -> Result<Vec<u8>> {
    check_size(key.len())?;
    family(name).import(format, key)
}

/// The same for the numbers of a JSON Web Key.
pub fn join_key(name: KeyFamily, numbers: &[Vec<u8>]) -> Result<Vec<u8>> {
    check_size(numbers.iter().map(Vec::len).sum())?;
    family(name).join(numbers)
}

/// The numbers of a key, the public ones first.
pub fn split_key(name: KeyFamily, is_private: bool, key: &[u8]) -> Result<Vec<Vec<u8>>> {
    family(name).split(is_private, key)
}

/// Carries out an operation on the inputs that it lists.
pub fn run(operation: CryptoOperation, inputs: &[&[u8]]) -> Result<Vec<u8>> {
    use CryptoOperation::*;
    match (operation, inputs) {
        (Digest(hash), [data]) => Ok(hashes::digest(hash, data)),
        (Sign(scheme), [key, data]) => sign(scheme, key, data),
        (Verify(scheme), [key, data, signature]) => {
            Ok(vec![verify(scheme, key, data, signature)?.into()])
        }
        (Encrypt(cipher) | Decrypt(cipher), [key, data, start, extra]) => {
            let decrypts = matches!(operation, Decrypt(_));
            match cipher {
                Cipher::Cbc => ciphers::cbc(key, start, data, decrypts),
                Cipher::Ctr(bits) => ciphers::ctr(key, start, bits, data),
                Cipher::Gcm(tag) if decrypts => gcm::open(key, start, extra, tag, data),
                Cipher::Gcm(tag) => gcm::seal(key, start, extra, tag, data),
                Cipher::KeyWrap => ciphers::key_wrap(key, data, decrypts),
                Cipher::Oaep(hash) => rsa_keys::oaep(hash, key, start, data, decrypts),
            }
        }
        (Pbkdf2 { hash, iterations, bytes }, [password, salt]) => {
            hashes::pbkdf2(hash, password, salt, iterations, bytes)
        }
        (Hkdf { hash, bytes }, [key, salt, info]) => hashes::hkdf(hash, key, salt, info, bytes),
        (Agree(name), [private, public]) => family(name).agree(private, public),
        (Generate(name), []) => family(name).generate(),
        (GenerateRsa(bits), [exponent]) => rsa_keys::generate(bits, exponent),
        _ => Err(misfit()),
    }
}

fn sign(scheme: SignatureScheme, key: &[u8], data: &[u8]) -> Result<Vec<u8>> {
    match scheme {
        SignatureScheme::Hmac(hash) => Ok(hashes::sign(hash, key, data)),
        SignatureScheme::Pkcs1(hash) => rsa_keys::sign(hash, None, key, data),
        SignatureScheme::Pss(hash, salt) => rsa_keys::sign(hash, Some(salt), key, data),
        SignatureScheme::Ecdsa(hash, curve) => family(curve).sign(key, &hashes::digest(hash, data)),
        SignatureScheme::Ed25519 => curve25519::Ed25519.sign(key, data),
    }
}

fn verify(scheme: SignatureScheme, key: &[u8], data: &[u8], signature: &[u8]) -> Result<bool> {
    match scheme {
        SignatureScheme::Hmac(hash) => Ok(hashes::verify(hash, key, data, signature)),
        SignatureScheme::Pkcs1(hash) => rsa_keys::verify(hash, None, key, data, signature),
        SignatureScheme::Pss(hash, salt) => {
            rsa_keys::verify(hash, Some(salt), key, data, signature)
        }
        SignatureScheme::Ecdsa(hash, curve) => {
            family(curve).verify(key, &hashes::digest(hash, data), signature)
        }
        SignatureScheme::Ed25519 => curve25519::Ed25519.verify(key, data, signature),
    }
}
