//! Ed25519 and X25519, whose keys are encoded as [RFC 8410](https://www.rfc-editor.org/rfc/rfc8410) says.

use ed25519_dalek::{Signature, Signer, SigningKey, VerifyingKey};
use p256::elliptic_curve::common::getrandom;
use p256::pkcs8::der::asn1::{BitStringRef, OctetStringRef};
use p256::pkcs8::der::{Decode, Encode};
use p256::pkcs8::{
    AlgorithmIdentifierRef, ObjectIdentifier, PrivateKeyInfoRef, SubjectPublicKeyInfoRef,
};
use rvst_protocol::services::crypto::KeyFormat;
use rvst_protocol::{Error, Result};
use x25519_dalek::{PublicKey, StaticSecret};

use crate::{Family, Numbers, bad_key, misfit};

type Key = [u8; 32];

#[derive(PartialEq)]
pub(crate) enum Curve {
    Ed25519,
    X25519,
}

pub(crate) use Curve::{Ed25519, X25519};

fn sized(bytes: &[u8]) -> Result<Key> {
    bytes.try_into().map_err(|_| bad_key("it must have 32 bytes"))
}

impl Curve {
    fn algorithm(&self) -> AlgorithmIdentifierRef<'static> {
        let oid = match self {
            Ed25519 => const { ObjectIdentifier::new_unwrap("1.3.101.112") },
            X25519 => const { ObjectIdentifier::new_unwrap("1.3.101.110") },
        };
        AlgorithmIdentifierRef { oid, parameters: None }
    }

    fn expect(&self, algorithm: AlgorithmIdentifierRef<'_>) -> Result<()> {
        let is_ours = algorithm == self.algorithm();
        is_ours.then_some(()).ok_or_else(|| bad_key("it is for another algorithm"))
    }

    fn private(&self, key: &[u8]) -> Result<Key> {
        let info = PrivateKeyInfoRef::from_der(key).map_err(bad_key)?;
        self.expect(info.algorithm)?;
        sized(<&OctetStringRef>::from_der(info.private_key.as_bytes()).map_err(bad_key)?.as_bytes())
    }

    fn public(&self, key: &[u8]) -> Result<Key> {
        let info = SubjectPublicKeyInfoRef::from_der(key).map_err(bad_key)?;
        self.expect(info.algorithm)?;
        sized(info.subject_public_key.as_bytes().unwrap_or_default())
    }

    fn pkcs8(&self, key: &Key) -> Result<Vec<u8>> {
        let inner = OctetStringRef::new(key).and_then(|inner| inner.to_der()).map_err(bad_key)?;
        let inner = OctetStringRef::new(&inner).map_err(bad_key)?;
        PrivateKeyInfoRef::new(self.algorithm(), inner).to_der().map_err(bad_key)
    }

    fn spki(&self, key: &Key) -> Result<Vec<u8>> {
        let subject_public_key = BitStringRef::from_bytes(key).map_err(bad_key)?;
        let info = SubjectPublicKeyInfoRef { algorithm: self.algorithm(), subject_public_key };
        info.to_der().map_err(bad_key)
    }

    fn public_of(&self, private: Key) -> Key {
        match self {
            Ed25519 => SigningKey::from_bytes(&private).verifying_key().to_bytes(),
            X25519 => PublicKey::from(&StaticSecret::from(private)).to_bytes(),
        }
    }
}

impl Family for Curve {
    fn import(&self, format: KeyFormat, key: &[u8]) -> Result<Vec<u8>> {
        match format {
            KeyFormat::Pkcs8 => self.pkcs8(&self.private(key)?),
            KeyFormat::Spki => self.spki(&self.public(key)?),
            KeyFormat::Raw => self.spki(&sized(key)?),
        }
    }

    fn join(&self, numbers: &[Vec<u8>]) -> Result<Vec<u8>> {
        match numbers {
            [x] => self.spki(&sized(x)?),
            [x, d] if self.public_of(sized(d)?) == sized(x)? => self.pkcs8(&sized(d)?),
            _ => Err(bad_key("its private and public parts do not match")),
        }
    }

    fn split(&self, is_private: bool, key: &[u8]) -> Result<Numbers> {
        if !is_private {
            return Ok(vec![self.public(key)?.to_vec()]);
        }
        let private = self.private(key)?;
        Ok(vec![self.public_of(private).to_vec(), private.to_vec()])
    }

    fn generate(&self) -> Result<Vec<u8>> {
        let mut key = Key::default();
        getrandom::fill(&mut key).map_err(Error::failed)?;
        self.pkcs8(&key)
    }

    fn agree(&self, private: &[u8], public: &[u8]) -> Result<Vec<u8>> {
        if *self != X25519 {
            return Err(misfit());
        }
        let private = StaticSecret::from(self.private(private)?);
        let secret = private.diffie_hellman(&self.public(public)?.into());
        match secret.was_contributory() {
            true => Ok(secret.as_bytes().to_vec()),
            false => Err(Error::failed("The public key is a point of small order.")),
        }
    }

    fn sign(&self, key: &[u8], message: &[u8]) -> Result<Vec<u8>> {
        Ok(SigningKey::from_bytes(&Ed25519.private(key)?).sign(message).to_bytes().to_vec())
    }

    fn verify(&self, key: &[u8], message: &[u8], signature: &[u8]) -> Result<bool> {
        let key = VerifyingKey::from_bytes(&Ed25519.public(key)?);
        let (Ok(key), Ok(signature)) = (key, Signature::from_slice(signature)) else {
            return Ok(false);
        };
        // The standard has points of small order refused.
        Ok(key.verify_strict(message, &signature).is_ok())
    }
}
