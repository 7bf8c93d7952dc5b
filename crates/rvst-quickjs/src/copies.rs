//! The host's `copyLinked`, which makes the nodes of a template's copy.
//!
//! In script each field of each node costs a walk along its prototypes and a search for a shape.
#![allow(unsafe_code, reason = "QuickJS has no API for making an object of a known shape")]

use rquickjs::{Array, Ctx, Error, Exception, Result, TypedArray, Value, qjs};

use rvst_compiler::internals::{Object, PLAIN_OBJECT};

/// Copies each model. Each three numbers of `links` then name a copy, a field of it by its place, and
/// the copy to put there.
pub(crate) fn copy_linked<'js>(
    ctx: Ctx<'js>,
    models: Array<'js>,
    links: TypedArray<'js, u32>,
) -> Result<Value<'js>> {
    let raw = ctx.as_raw().as_ptr();
    let refuse = || Exception::throw_type(&ctx, "these objects cannot be copied");
    // It holds the shape that each copy starts with.
    let _empty = rquickjs::Object::new(ctx.clone())?;
    // SAFETY: no script runs here. Each model and each link is checked before it is used, and each
    // reference that is stored has been counted.
    unsafe {
        let models = Object::elements(models.as_raw()).ok_or_else(refuse)?;
        let mut copies = Vec::with_capacity(models.len());
        for &model in &*models {
            let model = Object::of(model).map(|it| &*it);
            let model = model.filter(|it| it.class == PLAIN_OBJECT && it.can_be_model());
            let model = model.ok_or_else(refuse)?;
            let copy = Value::from_raw(ctx.clone(), qjs::JS_NewObject(raw));
            let object = Object::of(copy.as_raw()).ok_or(Error::Exception)?;
            if Object::take_shape(raw, object, model).is_null() {
                return Err(Error::Exception);
            }
            copies.push(copy);
        }
        for link in links.as_slice().as_chunks::<3>().0 {
            let [from, slot, to] = link.map(|it| it as usize);
            let (from, to) = copies.get(from).zip(copies.get(to)).ok_or_else(refuse)?;
            let from = Object::of(from.as_raw()).filter(|&it| slot < (*(*it).shape).count as usize);
            let slot = (*from.ok_or_else(refuse)?).slots.add(slot);
            qjs::JS_FreeValue(raw, slot.replace(qjs::JS_DupValue(raw, to.as_raw())));
        }
        let owned: Vec<_> = copies.iter().map(|it| qjs::JS_DupValue(raw, it.as_raw())).collect();
        let list = qjs::JS_NewArrayFrom(raw, owned.len() as _, owned.as_ptr());
        if qjs::JS_IsException(list) {
            Err(Error::Exception)
        } else {
            Ok(Value::from_raw(ctx.clone(), list))
        }
    }
}
