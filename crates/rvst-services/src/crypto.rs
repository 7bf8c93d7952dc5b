//! Serves `crypto.subtle`, on the realm's thread or on another.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};

use rvst_protocol::services::crypto::{self as protocol, CryptoOperation, KeyFamily, KeyFormat};
use rvst_protocol::{Bytes, Error, ErrorCode, Message, Result, ServiceId};

use crate::{Client, Connection, Service, lock, panic_message};

/// How many operations a realm may have on other threads. The bridge queues the rest.
const MOST_JOBS: usize = 4;

/// The service.
pub struct Crypto;

impl Service for Crypto {
    fn id(&self) -> ServiceId {
        ServiceId::Crypto
    }

    fn connect(self: Arc<Self>, client: Arc<dyn Client>) -> Connection {
        let mut server = Server { client, jobs: HashMap::new() };
        Box::new(move |call| protocol::dispatch(&mut server, call))
    }
}

type Outcome = Arc<Mutex<Option<Result<Bytes>>>>;

struct Server {
    client: Arc<dyn Client>,
    jobs: HashMap<u32, Outcome>,
}

fn run(operation: CryptoOperation, lengths: &[usize], mut joined: &[u8]) -> Result<Bytes> {
    let inputs: Option<Vec<_>> = lengths.iter().map(|&length| joined.split_off(..length)).collect();
    let inputs = inputs.ok_or(Error::new(ErrorCode::BadRequest, "the inputs are cut short"))?;
    rvst_crypto::run(operation, &inputs).map(Bytes)
}

impl protocol::Crypto for Server {
    fn run(
        &mut self,
        operation: CryptoOperation,
        lengths: Vec<usize>,
        inputs: &[u8],
    ) -> Result<Bytes> {
        run(operation, &lengths, inputs)
    }

    fn start(
        &mut self,
        id: u32,
        operation: CryptoOperation,
        lengths: Vec<usize>,
        inputs: &[u8],
    ) -> Result<()> {
        if self.jobs.len() >= MOST_JOBS || self.jobs.contains_key(&id) {
            return Err(Error::new(ErrorCode::TooLarge, "too many operations are under way"));
        }
        let outcome = Outcome::default();
        let (slot, client, inputs) = (outcome.clone(), self.client.clone(), inputs.to_vec());
        let work = move || {
            let result = catch_unwind(AssertUnwindSafe(|| run(operation, &lengths, &inputs)));
            *lock(&slot) =
                Some(result.unwrap_or_else(|panic| {
                    Err(Error::new(ErrorCode::Fault, panic_message(&*panic)))
                }));
            client.post(Message::CryptoDone(id));
        };
        let thread = std::thread::Builder::new().name("rvst-crypto".to_owned());
        thread.spawn(work).map_err(Error::failed)?;
        self.jobs.insert(id, outcome);
        Ok(())
    }

    fn finish(&mut self, id: u32) -> Result<Bytes> {
        let result = self.jobs.get(&id).and_then(|outcome| lock(outcome).take());
        let result = result.ok_or(Error::new(ErrorCode::BadRequest, "it has not finished"))?;
        self.jobs.remove(&id);
        result
    }

    fn import_key(&mut self, family: KeyFamily, format: KeyFormat, key: &[u8]) -> Result<Bytes> {
        rvst_crypto::import_key(family, format, key).map(Bytes)
    }

    fn join_key(&mut self, family: KeyFamily, numbers: Vec<Vec<u8>>) -> Result<Bytes> {
        rvst_crypto::join_key(family, &numbers).map(Bytes)
    }

    fn split_key(
        &mut self,
        family: KeyFamily,
        is_private: bool,
        key: &[u8],
    ) -> Result<Vec<Vec<u8>>> {
        rvst_crypto::split_key(family, is_private, key)
    }
}
