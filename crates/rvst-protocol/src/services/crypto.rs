//! The algorithms behind `crypto.subtle`. A private key travels as PKCS #8, and a public one as SPKI.

use serde::Deserialize;

use crate::Bytes;
use crate::service::service;

service! {
    /// Carries out operations whose arguments script has checked.
    Crypto {
        /// The inputs come joined, and `lengths` tells them apart.
        json run(operation: CryptoOperation, lengths: Vec<usize>) with inputs -> Bytes;
        /// The same on another thread. A `cryptoDone` message with this id follows.
        json start(id: u32, operation: CryptoOperation, lengths: Vec<usize>) with inputs;
        /// The outcome of that.
        json finish(id: u32) -> Bytes;
        /// Checks a key, and answers it in its usual encoding.
        json import_key(family: KeyFamily, format: KeyFormat) with key -> Bytes;
        /// Makes a key of the numbers of a JSON Web Key, in the order of its standard.
        json join_key(family: KeyFamily, numbers: Vec<Vec<u8>>) -> Bytes;
        /// The reverse.
        json split_key(family: KeyFamily, is_private: bool) with key -> Vec<Vec<u8>>;
    }
}

/// What to do. Each lists its inputs.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the fields name themselves")]
pub enum CryptoOperation {
    /// The data.
    Digest(HashName),
    /// The key and the data.
    Sign(SignatureScheme),
    /// The key, the data and the signature. Answers one byte, which is 1 if it is right.
    Verify(SignatureScheme),
    /// The key, the data, the initialization vector, counter or label, and the additional data.
    Encrypt(Cipher),
    /// The same.
    Decrypt(Cipher),
    /// The password and the salt.
    Pbkdf2 { hash: HashName, iterations: u32, bytes: usize },
    /// The key, the salt and the info.
    Hkdf { hash: HashName, bytes: usize },
    /// A private key and another's public key.
    Agree(KeyFamily),
    /// Nothing. Answers a private key on a curve.
    Generate(KeyFamily),
    /// The public exponent. Answers a private key with this many bits.
    GenerateRsa(usize),
}

/// A hash function.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum HashName {
    #[serde(rename = "SHA-1")]
    Sha1,
    #[serde(rename = "SHA-256")]
    Sha256,
    #[serde(rename = "SHA-384")]
    Sha384,
    #[serde(rename = "SHA-512")]
    Sha512,
}

/// A way to sign.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum SignatureScheme {
    Hmac(HashName),
    Pkcs1(HashName),
    /// With the length of the salt.
    Pss(HashName, usize),
    Ecdsa(HashName, KeyFamily),
    Ed25519,
}

/// A way to encrypt.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum Cipher {
    Cbc,
    /// With the number of bits that count.
    Ctr(u32),
    /// With the tag's length in bytes.
    Gcm(usize),
    KeyWrap,
    Oaep(HashName),
}

/// A kind of key pair.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum KeyFamily {
    #[serde(rename = "RSA")]
    Rsa,
    #[serde(rename = "P-256")]
    P256,
    #[serde(rename = "P-384")]
    P384,
    #[serde(rename = "P-521")]
    P521,
    Ed25519,
    X25519,
}

/// An encoding of one key of a pair. A raw key is a public one.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum KeyFormat {
    Pkcs8,
    Spki,
    Raw,
}
