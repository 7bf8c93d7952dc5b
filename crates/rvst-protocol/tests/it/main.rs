//! Calls as the hosts make them, against a server that answers with what it was given.

use rvst_core::NodeId;
use rvst_protocol::services::media::{self, Media, PictureSize, methods};
use rvst_protocol::services::tree;
use rvst_protocol::{Call, Error, ErrorCode, Message, MethodId, Reply, Result, ServiceId};

#[derive(Default)]
struct Recorder(Vec<(u32, u32)>);

impl Media for Recorder {
    fn load(
        &mut self,
        _: u32,
        url: String,
        density: f64,
        _: u32,
        _: bool,
    ) -> Result<Option<PictureSize>> {
        Ok(Some(PictureSize { width: url.len() as f64, height: density }))
    }

    fn decode(&mut self, _: u32, _: bool, _: u32) -> Result<bool> {
        Ok(false)
    }

    fn preload(&mut self, _: String, _: u32) -> Result<()> {
        Ok(())
    }

    fn await_styled_pictures(&mut self) -> Result<bool> {
        Ok(false)
    }

    fn attach(&mut self, node: u32, handle: u32) -> Result<()> {
        self.0.push((node, handle));
        Ok(())
    }

    fn release(&mut self, _: u32) -> Result<()> {
        Err(Error::failed("it is \"gone\""))
    }
}

fn code_of(call: Call<'_>) -> ErrorCode {
    media::dispatch(&mut Recorder::default(), call).unwrap_err().code
}

#[test]
fn arguments_reach_the_server_in_order() {
    let mut server = Recorder::default();
    let attach = Call::with_numbers(methods::attach.0, [7.0, 9.0, f64::NAN, f64::NAN]);
    assert_eq!(media::dispatch(&mut server, attach), Ok(Reply::Null));
    assert_eq!(server.0, [(7, 9)]);
    let load = Call::with_json(methods::load.0, r#"[1,"a.png",1.5,2,false]"#, &[]);
    let size = Reply::Json(r#"{"width":5.0,"height":1.5}"#.into());
    assert_eq!(media::dispatch(&mut server, load), Ok(size));
}

#[test]
fn arguments_that_do_not_fit_are_refused() {
    for number in [-1.0, 0.5, 2f64.powi(32), f64::NAN, f64::INFINITY] {
        let call = Call::with_numbers(methods::attach.0, [1.0, number, 0.0, 0.0]);
        assert_eq!(code_of(call), ErrorCode::BadRequest, "{number}");
    }
    for text in ["", "[]", r#"[1,"a.png",1]"#, r#"[1,2,3,4,true]"#, r#"[1,"a.png",1,2,true,3]"#] {
        assert_eq!(code_of(Call::with_json(methods::load.0, text, &[])), ErrorCode::BadRequest);
    }
    assert_eq!(code_of(Call::with_numbers(methods::load.0, [1.0; 4])), ErrorCode::BadRequest);
    assert_eq!(code_of(Call::with_json(methods::attach.0, "[1,2]", &[])), ErrorCode::BadRequest);
}

#[test]
fn a_method_belongs_to_one_service() {
    assert_eq!(methods::release.service(), Ok(ServiceId::Media));
    assert_eq!(MethodId(u32::MAX).service().unwrap_err().code, ErrorCode::BadRequest);
    let foreign = Call::with_json(tree::methods::by_id.0, r#"[1,"a"]"#, &[]);
    assert_eq!(code_of(foreign), ErrorCode::BadRequest);
}

#[test]
fn an_error_crosses_with_its_code() {
    let release = Call::with_numbers(methods::release.0, [1.0; 4]);
    let error = media::dispatch(&mut Recorder::default(), release).unwrap_err();
    let expected = r#"!{"code":"failed","message":"it is \"gone\""}"#;
    assert_eq!(Reply::from(error), Reply::Json(expected.into()));
}

#[test]
fn a_message_is_a_topic_and_its_data() {
    let text = serde_json::to_string(&Message::LinkSettled(NodeId::DOCUMENT, true)).unwrap();
    assert_eq!(text, r#"{"topic":"linkSettled","data":[1,true]}"#);
}
