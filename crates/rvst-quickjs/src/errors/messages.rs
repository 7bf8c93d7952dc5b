//! Words the errors that QuickJS itself throws as V8 does, since libraries and people read them.

use rquickjs::convert::Coerced;
use rquickjs::{Object, Type, Value};

use super::frame::{Frame, ScriptFrame};
use super::instructions::Instruction;
use super::operands::{Operands, Origin, UNNAMED};

/// QuickJS's words and V8's. A star stands for the same text in both.
const WORDINGS: &[(&str, &str)] = &[
    ("cannot read property '*' of undefined", "Cannot read properties of undefined (reading '*')"),
    ("cannot read property '*' of null", "Cannot read properties of null (reading '*')"),
    ("cannot set property '*' of undefined", "Cannot set properties of undefined (setting '*')"),
    ("cannot set property '*' of null", "Cannot set properties of null (setting '*')"),
    ("this is not initialized", BEFORE_SUPER),
    ("* is not initialized", "Cannot access '*' before initialization"),
    ("'this' can be initialized only once", "Super constructor may only be called once"),
    ("'*' is read-only", "Cannot assign to read only property '*' of object"),
    ("redeclaration of '*'", "Identifier '*' has already been declared"),
    ("invalid 'instanceof' right operand", "Right-hand side of 'instanceof' is not callable"),
    ("cannot convert symbol to string", "Cannot convert a Symbol value to a string"),
    ("cannot convert symbol to number", "Cannot convert a Symbol value to a number"),
    ("cannot convert BigInt to number", MIXED_BIGINT),
    ("cannot convert to bigint", MIXED_BIGINT),
    ("bigint argument with unary +", "Cannot convert a BigInt value to a number"),
    ("BigInt division by zero", "Division by zero"),
    ("BigInt are forbidden in JSON.stringify", "Do not know how to serialize a BigInt"),
    ("circular reference", "Converting circular structure to JSON"),
    ("toPrimitive", "Cannot convert object to primitive value"),
    ("cannot convert to object", "Cannot convert undefined or null to object"),
    ("invalid array length", "Invalid array length"),
    ("invalid string length", "Invalid string length"),
    ("empty array", "Reduce of empty array with no initial value"),
    ("Date value is NaN", "Invalid time value"),
    ("not a Date object", "this is not a Date object."),
    ("circular prototype chain", "Cyclic __proto__ value"),
    ("cannot invoke a running generator", "Generator is already running"),
    ("invalid value used as WeakMap key", "Invalid value used as weak map key"),
    ("invalid value used as WeakSet key", "Invalid value used in weak set"),
    ("promise self resolution", "Chaining cycle detected for promise #<Promise>"),
    ("expecting hex digit", "URI malformed"),
    ("malformed UTF-8", "URI malformed"),
];
const MIXED_BIGINT: &str = "Cannot mix BigInt and other types, use explicit conversions";
const BEFORE_SUPER: &str = "Must call super constructor in derived class before accessing 'this' \
                            or returning from derived constructor";
const NO_ITERATOR: &str = "is not iterable (cannot read property Symbol(Symbol.iterator))";

/// Nothing where the words are V8's already, or are not known.
pub(super) fn reword(error: &Object<'_>, frame: &Frame<'_, '_>) -> Option<String> {
    let read = || error.get::<_, String>("message").ok();
    let message;
    let particular = match frame {
        Frame::Script(frame) => {
            message = read()?;
            in_script(&message, frame)
        }
        Frame::Native { function, arguments } => {
            let name: String = function.as_object()?.get("name").ok()?;
            // Script has made this error itself, and its words stay.
            if name.ends_with("Error") || name == "captureStackTrace" {
                return None;
            }
            message = read()?;
            in_built_in(&message, &name, arguments)
        }
    };
    particular.or_else(|| {
        WORDINGS.iter().find_map(|(own, wanted)| match own.split_once('*') {
            Some((start, end)) => {
                let middle = message.strip_prefix(start)?.strip_suffix(end)?;
                let is_symbol = middle.starts_with("Symbol.");
                let middle = if is_symbol { format!("Symbol({middle})") } else { middle.into() };
                Some(wanted.replace('*', &middle))
            }
            None => (*own == message).then(|| (*wanted).to_owned()),
        })
    })
}

fn in_script(message: &str, frame: &ScriptFrame<'_, '_>) -> Option<String> {
    let failed = Instruction::around(frame.code(), frame.place()?)?;
    let key = || frame.atom(failed.index());
    let is_iterating = matches!(failed.name, "for_of_start" | "for_await_of_start" | "append");
    let lacks_iterator = message == "value is not iterable"
        || message.starts_with("cannot read property 'Symbol.iterator'")
        || message.starts_with("cannot read property 'Symbol.asyncIterator'");
    Some(match (failed.name, message) {
        ("throw_error" | "put_var", _) if message.ends_with("is read-only") => {
            "Assignment to constant variable.".to_owned()
        }
        ("check_ctor" | "init_ctor", "class constructors must be invoked with 'new'") => {
            format!("Class constructor {} cannot be invoked without 'new'", frame.name()?)
        }
        ("put_field", "object is not extensible") => {
            format!("Cannot add property {}, object is not extensible", key()?)
        }
        ("put_field", "no setter for property") => {
            format!("Cannot set property {} of object which has only a getter", key()?)
        }
        ("put_field", "not an object") => {
            format!("Cannot create property '{}' on a primitive", key()?)
        }
        ("instanceof" | "in" | "to_object" | "to_propkey2" | "define_class", _) => {
            of_nothing(message, frame, failed)?
        }
        _ if is_iterating && (lacks_iterator || message == "not a function") => {
            not_iterable(frame, failed)?
        }
        (_, "not a function" | "not a constructor") => not_callable(frame, failed)?,
        _ if message.ends_with(" is not a constructor") => not_callable(frame, failed)?,
        _ => return None,
    })
}

fn not_callable(frame: &ScriptFrame<'_, '_>, call: Instruction<'_>) -> Option<String> {
    let operands = Operands::trace(frame)?;
    let is_new = call.name == "call_constructor" || (call.name == "apply" && call.index() == 1);
    let kind = if is_new { "constructor" } else { "function" };
    Some(format!("{} is not a {kind}", operands.text(operands.callee(call)?)))
}

fn not_iterable(frame: &ScriptFrame<'_, '_>, failed: Instruction<'_>) -> Option<String> {
    let operands = Operands::trace(frame)?;
    let iterated: Origin = *operands.of(failed)?.1.last()?;
    let kind = if failed.name == "for_await_of_start" { "async iterable" } else { "iterable" };
    let call = operands.maker(iterated).filter(|it| it.name != "call_constructor");
    Some(match call.and_then(|call| operands.callee(call)) {
        Some(callee) => {
            format!("{} is not a function or its return value is not {kind}", operands.text(callee))
        }
        _ => format!("{} is not {kind}", operands.text(iterated)),
    })
}

/// For the instructions that were given `null` or `undefined`, and do not say which.
fn of_nothing(
    message: &str,
    frame: &ScriptFrame<'_, '_>,
    failed: Instruction<'_>,
) -> Option<String> {
    let operands = Operands::trace(frame)?;
    let (depth, inputs) = operands.of(failed)?;
    let key = |origin: Origin| {
        let maker = operands.maker(origin).filter(|it| it.name == "push_atom_value")?;
        frame.atom(maker.index())
    };
    Some(match (failed.name, message) {
        ("to_object", _) => {
            let (mut value, nothing) = (operands.text(inputs[0]), frame.nothing_at(depth)?);
            if value == UNNAMED
                && operands.maker(inputs[0]).is_some_and(|it| it.name.contains("arg"))
            {
                nothing.clone_into(&mut value);
            }
            let after = std::iter::successors(Some(failed), |it| operands.read(it.end()));
            let next = after.take(4).find(|it| it.name.starts_with("get_field"));
            match next.and_then(|it| frame.atom(it.index())) {
                Some(key) => {
                    format!("Cannot destructure property '{key}' of '{value}' as it is {nothing}.")
                }
                None => format!("Cannot destructure '{value}' as it is {nothing}."),
            }
        }
        ("to_propkey2", "value has no property") => {
            format!("Cannot read properties of {}", frame.nothing_at(depth)?)
        }
        ("in", "invalid 'in' operand") => {
            let key = key(inputs[0]).unwrap_or_else(|| operands.text(inputs[0]));
            let value = frame.nothing_at(depth + 1).unwrap_or("a primitive");
            format!("Cannot use 'in' operator to search for '{key}' in {value}")
        }
        ("instanceof", "invalid 'instanceof' right operand") => {
            frame.nothing_at(depth + 1)?;
            "Right-hand side of 'instanceof' is not an object".to_owned()
        }
        ("define_class", "parent class must be constructor") => {
            let value =
                frame.nothing_at(depth).map_or_else(|| operands.text(inputs[0]), Into::into);
            format!("Class extends value {value} is not a constructor or null")
        }
        _ => return None,
    })
}

fn in_built_in(message: &str, name: &str, arguments: &[Value<'_>]) -> Option<String> {
    let first = || arguments.first().and_then(show);
    Some(match message {
        "constructor requires 'new'" | "must be called with new" => {
            format!("Constructor {name} requires 'new'")
        }
        "not a function" if arguments.first()?.is_function() => return None,
        "not a function" if name == "Promise" => {
            format!("Promise resolver {} is not a function", first()?)
        }
        "not a function" if name == "sort" || name == "toSorted" => {
            "The comparison function must be either a function or undefined".to_owned()
        }
        "not a function" if TAKE_CALLBACKS.split(' ').any(|it| it == name) => {
            format!("{} is not a function", first()?)
        }
        "cannot read property 'Symbol.iterator' of undefined" => format!("undefined {NO_ITERATOR}"),
        "cannot read property 'Symbol.iterator' of null" => format!("object null {NO_ITERATOR}"),
        "value is not iterable" => match arguments.first()? {
            value if value.is_number() => format!("number {} {NO_ITERATOR}", first()?),
            value if value.is_bool() => format!("boolean {} {NO_ITERATOR}", first()?),
            value if value.is_function() => format!("function {NO_ITERATOR}"),
            _ => format!("object {NO_ITERATOR}"),
        },
        "not an object" if name == "defineProperty" => {
            "Object.defineProperty called on non-object".to_owned()
        }
        _ if name == "parse" => not_json(message, &first()?)?,
        "invalid repeat count" => format!("Invalid count value: {}", first()?),
        "invalid code point" if name == "fromCodePoint" => {
            format!("Invalid code point {}", first()?)
        }
        "invalid number of digits" if name == "toFixed" => {
            "toFixed() digits argument must be between 0 and 100".to_owned()
        }
        "invalid BigInt literal" => format!("Cannot convert {} to a BigInt", first()?),
        "cannot convert to BigInt: not an integer" => format!(
            "The number {} cannot be converted to a BigInt because it is not an integer",
            first()?
        ),
        _ => return None,
    })
}

/// For a text that is something else from its start, such as a page of HTML.
fn not_json(message: &str, text: &str) -> Option<String> {
    const MOST_QUOTED_WHOLE: usize = 20;
    const QUOTED: usize = 10;
    let token = message.strip_prefix("unexpected token: '")?.strip_suffix('\'')?;
    if ["undefined", "NaN", "Infinity"].contains(&text) {
        return Some(format!("\"{text}\" is not valid JSON"));
    }
    let first = token.chars().next().filter(|_| text.starts_with(token))?;
    let (shown, more) = match text.chars().nth(MOST_QUOTED_WHOLE) {
        Some(_) => (text.chars().take(QUOTED).collect(), "..."),
        None => (text.to_owned(), ""),
    };
    Some(format!("Unexpected token '{first}', \"{shown}\"{more} is not valid JSON"))
}

const TAKE_CALLBACKS: &str = "every filter find findIndex findLast findLastIndex flatMap forEach map reduce reduceRight some";

/// A value as V8 shows it in a message, without running any script.
fn show(value: &Value<'_>) -> Option<String> {
    match value.type_of() {
        Type::Array => Some("[object Array]".to_owned()),
        Type::Symbol => None,
        _ if value.is_object() => Some("#<Object>".to_owned()),
        _ => value.get::<Coerced<String>>().ok().map(|text| text.0),
    }
}
