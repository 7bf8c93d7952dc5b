//! The corners of the language and of the format.

use rquickjs::{Context, Runtime};

use crate::compare::run;
use crate::{compile, load, same_log};

/// What each function returns, or the name of what it throws.
fn outcomes(functions: &str) -> Vec<String> {
    same_log(&format!(
        "for (const each of [{functions}])
           try {{ log.push(String(await each())) }} catch (error) {{ log.push(error.name) }}"
    ))
}

/// The bytes of a function's shortened code, and of the module around it.
fn size(body: &str) -> i64 {
    let code = compile(&format!("export function f(a, b, c) {{ {body}; return a + b }}"));
    let (code, engine) = (rvst_bytecode::optimize(&code).unwrap(), Runtime::new().unwrap());
    let context = Context::full(&engine).unwrap();
    context.with(|ctx| drop(load(&ctx, &code)));
    engine.memory_usage().js_func_code_size
}

#[test]
fn minified_statements_cost_what_plain_ones_do() {
    for (minified, plain) in [
        ("a && b && c()", "if (a) if (b) c()"),
        ("!a || (b.x = !0, c[0] = !1)", "if (a) { b.x = true; c[0] = false }"),
        ("a ? b() : c(), a()", "if (a) b(); else c(); a()"),
        ("if (!(a || b)) c()", "if (a); else if (b); else c()"),
        ("for (let x = 0; x < a; x++) b(x)", "for (var x = 0; x < a; ++x) b(x)"),
        ("const x = a(); return x + x", "var x = a(); return x + x"),
    ] {
        assert_eq!(size(minified), size(plain), "{minified}");
    }
}

#[test]
fn a_variable_still_throws_before_its_declaration() {
    let log = outcomes(
        "() => { x; let x },
         () => { x = 1; let x },
         () => { const x = x },
         () => { const read = () => x; read(); let x },
         () => { for (let i = 0; i < 2; i++) { if (i) return typeof x; let x = 1 } },
         () => { for (const k of [0, 1]) switch (k) { case 0: let x = 1; break; case 1: x++ } },
         () => { try { throw 1 } catch { return x } let x },
         () => { try { return 1 } finally { x } let x },
         () => ((a = b, b) => a)(),
         () => new (class extends Object { constructor() { this.x } })(),
         () => new (class extends Object { constructor() { super(); super() } })(),
         () => { class A extends A {} }",
    );
    assert_eq!(log, ["ReferenceError"; 12]);
}

#[test]
fn values_keep_their_conversions() {
    let log = outcomes(
        "() => { let x = 2147483647; x++; return x },
         () => { let x = 1n; x--; return typeof --x },
         () => { let x = '1'; x++; return x + 1 },
         () => { let x = '1'; x += 1; return x },
         () => { let x = 1n; x += 1 },
         () => { const o = { x: '5' }; o.x++, o.x--; return o.x + 1 },
         () => [0, '', null, undefined].map((x) => +(x == null) + 2 * (x !== undefined)),
         () => ((undefined) => undefined)(3),
         () => { const x = 1; x = 2 }",
    );
    let expected =
        ["2147483648", "bigint", "3", "11", "TypeError", "6", "2,2,3,1", "3", "TypeError"];
    assert_eq!(log, expected);
}

#[test]
fn this_is_the_same_in_every_kind_of_function() {
    let log = outcomes(
        "() => ({ x: 1, get y() { return this.x + this.x } }).y,
         () => ({ x: 2, y() { return (() => this.x)() + this.x } }).y(),
         () => [...({ x: 3, *y() { yield this.x; yield this.x } }).y()],
         () => ({ x: 4, async y() { await 0; return this.x } }).y(),
         () => function () { return typeof this }.call(5),
         () => new (class { #x = 5; y = this.#x; z() { this.#x = 1, this.#x++; return this.#x + this.y } })().z(),
         () => ({ x: 6, y() { let z = 2; return eval('this.x + z') } }).y()",
    );
    assert_eq!(log, ["2", "4", "3,3", "4", "number", "7", "8"]);
}

#[test]
fn stack_traces_keep_their_frames_and_places() {
    let log = same_log(
        "function inner(a) { return a && !0, a.b.c }
         function outer(a) {
           for (let i = 0; i < 1; i++) a || i++;

           return inner(a);
         }
         try { outer({}) } catch (error) { log.push(error.stack) }",
    );
    assert!(log[0].contains("at inner (case.js:2:") && log[0].contains("at outer (case.js:6:"));
}

#[test]
fn object_literals_keep_their_order_their_names_and_what_they_throw() {
    let values = [
        "next()",
        "a ? next() : b ?? next()",
        "a?.b?.(next())",
        "await next()",
        "() => {}",
        "class { static s = next() }",
        "[1, ...[next()], , 2]",
        "([a, ...b] = [next(), 2], b)",
        "({ a, ...b } = { a: 1, p: 2, q: 3, r: 4 }, b)",
        "{ p: 1, q: next(), r: { s: 1, t: 2, u: 3, v: a && 4 }, w: 5 }",
        "new Array(1, next())",
        "`${next()}`",
        "missing",
        "a ||= next()",
        "String.raw`${next()}`",
        "(await (async function* () { return { p: 1, q: yield 2, r: 3, s: 4 } })().next())",
    ];
    let others = [
        "",
        "z: 0, ",
        "7: 0, ",
        "[next()]: 0, ",
        "...{ o: next() }, ",
        "get g() { return 1 }, ",
        "m() { return super.x }, ",
        "__proto__: null, ",
        "__proto__: { y: 1 }, ",
    ];
    for value in values {
        let literals = others.map(|other| {
            format!(
                "() => ({{ {other}w: {value}, x: next(), y: {value}, z: 1, {other}v: {value} }})"
            )
            .replace("z: 1, __proto__", "z: 1, u")
        });
        let log = same_log(&format!(
            "let count = 0, a, b; const next = () => ++count;
             for (const each of [async {}])
               try {{ const made = await each(); log.push(JSON.stringify([made, Reflect.ownKeys(made), made.w?.name])) }}
               catch (error) {{ log.push(error.name + count) }}",
            literals.join(", async ")
        ));
        assert_eq!(log.len(), others.len());
    }
}

#[test]
fn the_host_makes_the_larger_literals_inside_functions() {
    let many: String = (0..40).map(|at| format!("p{at}: {at},")).collect();
    let deep = (0..9).fold("0".to_owned(), |inner, _| {
        format!("{{ a: 1, {many} }}").replace("p30: 30", &format!("p30: {inner}"))
    });
    for (literal, calls) in [("{ a: 1 }", 0), ("{ a: 1, b: 2, c: 3, d: x ? 4 : 5 }", 1), (&deep, 4)]
    {
        let source = format!(
            "const x = {{ a: 1, b: 2, c: 3, d: 4 }}; const made = (() => ({literal}))();
             export const log = [`${{globalThis.made ?? 0}}`, JSON.stringify(made)]"
        );
        let plain = compile(&source);
        let log = run(&rvst_bytecode::optimize_with_maker(&plain).unwrap());
        assert_eq!(log, [calls.to_string(), run(&plain).remove(1)]);
    }
}

#[test]
fn every_kind_of_constant_and_link_survives() {
    let log = same_log(
        r"export { log as again }; export default class { static x = 1 }
          const \u{1d4b3}é = String.raw`a\n${1}é€` + /x(?<y>.)/u.exec('xz').groups.y;
          log.push(\u{1d4b3}é, `${1.5} ${12345678901234567890n} ${-70000} ${-300} ${-100}`);
          { using x = { [Symbol.dispose]: () => log.push('gone') }; }",
    );
    assert_eq!(log, ["a\\n1é€z", "1.5 12345678901234567890 -70000 -300 -100", "gone"]);
}

#[test]
fn jumps_of_every_length_and_many_locals_work() {
    for count in (1..70).chain([300, 9000]) {
        let body: String =
            (0..count).map(|at| format!("let x{at} = n; x{at}++; n = x{at};")).collect();
        let function = format!(
            "() => {{ let n = 0; for (let i = 0; i < 4; i++) if (i % 2) {{ {body} }} else n++; return n }}"
        );
        assert_eq!(outcomes(&function), [(count * 2 + 2).to_string()]);
    }
}

#[test]
fn bytes_of_another_format_are_refused() {
    let mut code = compile("export let x = () => 1");
    for length in 0..code.len() {
        assert_eq!(rvst_bytecode::optimize(&code[..length]), None);
    }
    code[0] += 1;
    assert_eq!(rvst_bytecode::optimize(&code), None);
}
