//! Passes what a managed page does to its window's delegate.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use rvst_protocol::services::delegate::{Delegate, RequestHead};
use rvst_protocol::services::network::HttpHead;
use rvst_protocol::{Bytes, Error, Message, Result};
use rvst_traits::{DragStage, OutsideDrag, Transfer, WindowEvent};
use url::Url;

use crate::managed::{Management, PageEvent, Request, Response, Site};
use crate::{Mailbox, Realm, lock};

/// Of the responses that script has yet to take.
pub(super) type Bodies = Arc<Mutex<HashMap<u32, Vec<u8>>>>;

/// Tells the realm how a request went, even if the delegate drops it.
struct Outcome {
    id: u32,
    head: Option<HttpHead>,
    mailbox: Arc<Mailbox>,
}

impl Outcome {
    fn settle(mut self, Response { status, headers, body }: Response, bodies: &Bodies) {
        lock(bodies).insert(self.id, body);
        self.head = Some(HttpHead { status, status_text: String::new(), headers });
    }
}

impl Drop for Outcome {
    fn drop(&mut self) {
        self.mailbox.post(Message::Responded(self.id, self.head.take()));
    }
}

impl Realm {
    fn site(&self) -> Result<&Site> {
        self.seed
            .handle
            .site
            .as_deref()
            .ok_or_else(|| Error::failed("no framework manages this app"))
    }

    fn management(&self) -> Result<&Management> {
        Ok(&self.site()?.management)
    }

    fn tell(&self, event: PageEvent) -> Result<()> {
        self.management().map(|management| management.delegate.hear(event))
    }
}

impl Delegate for Realm {
    fn initialization_scripts(&mut self) -> Result<Vec<String>> {
        Ok(self.management()?.pages.initialization_scripts.clone())
    }

    fn add_policy(&mut self, policy: String) -> Result<()> {
        self.site().map(|site| site.add_policy(&policy))
    }

    fn serves(&mut self, url: String) -> Result<bool> {
        Ok(self.management()?.answers(&self.site()?.check_connection(&url)?))
    }

    fn request(&mut self, id: u32, request: RequestHead, body: &[u8]) -> Result<()> {
        let RequestHead { url, method, headers } = request;
        let request = Request {
            url: self.site()?.check_connection(&url)?,
            method,
            headers,
            body: body.to_vec(),
        };
        let outcome = Outcome { id, head: None, mailbox: self.mailbox().clone() };
        let bodies = self.services.bodies.clone();
        self.site()?.request(request, Box::new(move |response| outcome.settle(response, &bodies)));
        self.page.iter_mut().for_each(|page| page.engine.activity.effects += 1);
        Ok(())
    }

    fn take_body(&mut self, id: u32) -> Result<Bytes> {
        Ok(Bytes(lock(&self.services.bodies).remove(&id).unwrap_or_default()))
    }

    fn post_message(&mut self, text: String) -> Result<()> {
        self.tell(PageEvent::Message(text))
    }

    fn evaluated(&mut self, id: u32, result: String) -> Result<()> {
        let done = lock(&self.management()?.evaluations).remove(&id);
        if let Some(done) = done {
            done(result);
        }
        Ok(())
    }

    fn may_navigate(&mut self, url: String) -> Result<bool> {
        let (management, url) = (self.management()?, Url::parse(&url).map_err(Error::failed)?);
        let is_allowed = self.mailbox().excuse(|| management.delegate.may_navigate(&url));
        let can_load = management.has_code_at(&url);
        if is_allowed && !can_load {
            self.page()?
                .engine
                .warn(format!("cannot go to {url}: it is not one of the app's pages"));
        }
        Ok(is_allowed && can_load)
    }

    fn open(&mut self, url: String) -> Result<()> {
        self.tell(PageEvent::OpenRequested(Url::parse(&url).map_err(Error::failed)?))
    }

    fn close(&mut self) -> Result<()> {
        self.page()?.window.offer_to_delegate(&WindowEvent::CloseRequested);
        Ok(())
    }

    fn set_history(&mut self, index: u32, length: u32) -> Result<()> {
        *lock(&self.management()?.history) = (index, length);
        Ok(())
    }

    fn drop_files(&mut self, x: f32, y: f32) -> Result<bool> {
        // A dropped file becomes readable, so it is named by the harness and never by script.
        let paths = serde_json::from_value(self.app.link.command()["paths"].take());
        let data = Transfer { paths: paths.map_err(Error::failed)?, ..Transfer::default() };
        let drag = WindowEvent::Dragged(OutsideDrag { stage: DragStage::Drop, data, x, y });
        Ok(self.page()?.window.offer_to_delegate(&drag))
    }
}
