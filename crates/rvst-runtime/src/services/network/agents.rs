//! Lends out HTTP clients. ureq can only interrupt a whole client, so each transfer has one to itself.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use ureq::Agent;
use ureq::tls::{RootCerts, TlsConfig};

/// How many clients are kept, with their open connections, for later transfers.
const MAX_IDLE: usize = 6;
pub(super) const CONNECT_PATIENCE: Duration = Duration::from_secs(30);

static IDLE: Mutex<Vec<Agent>> = Mutex::new(Vec::new());

fn idle() -> MutexGuard<'static, Vec<Agent>> {
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn borrow() -> Agent {
    idle().pop().unwrap_or_else(|| {
        // This fails only if the program that embeds RVST has chosen a provider, which then serves.
        #[allow(deprecated, reason = "the provider with post-quantum keys is several megabytes")]
        let _ = rustls::crypto::ring::default_provider().install_default();
        Agent::config_builder()
            .http_status_as_error(false)
            .allow_non_standard_methods(true)
            .max_redirects(20)
            .timeout_connect(Some(CONNECT_PATIENCE))
            .user_agent(super::USER_AGENT)
            .tls_config(TlsConfig::builder().root_certs(RootCerts::PlatformVerifier).build())
            .build()
            .into()
    })
}

pub(super) fn give_back(agent: Agent) {
    let mut idle = idle();
    if idle.len() < MAX_IDLE {
        idle.push(agent);
    }
}
