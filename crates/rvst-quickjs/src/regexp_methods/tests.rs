use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rquickjs::{Context, Runtime};

/// The script's answer, and how often QuickJS polled, which it does every 10,000 steps.
fn run(script: &str, is_installed: bool) -> (String, usize) {
    let (engine, polls) = (Runtime::new().unwrap(), Arc::new(AtomicUsize::new(0)));
    let counter = polls.clone();
    engine.set_interrupt_handler(Some(Box::new(move || counter.fetch_add(1, Relaxed) > 999_999)));
    let answer = Context::full(&engine).unwrap().with(|ctx| {
        if is_installed {
            rvst_compiler::regexps::install(&ctx).unwrap();
            super::install(&ctx).unwrap();
        }
        ctx.eval(script).unwrap()
    });
    (answer, polls.load(Relaxed))
}

#[test]
fn a_pattern_is_tried_only_where_it_can_begin() {
    for work in ["/a|[b-d]+/i.test(text)", r"text.split(/\r?\n/)", "text.replace(/<|&/g, '')"] {
        let script = format!("const text = 'x'.repeat(1e6); String({work}).slice(0, 5)");
        let ((expected, slow), (answer, polls)) = (run(&script, false), run(&script, true));
        assert!(slow > 50 && polls < 2, "{work} was polled {slow} times, and then {polls}");
        assert_eq!(answer, expected);
    }
}

#[test]
fn every_method_answers_as_the_original_does() {
    let script = r"
            const patterns = ['', 'a', 'a*', 'a*?', '(a)|(b)', '[^a]', '\\s+', '\\bb', '$', '(?=b)', '(?<=a)b', '(?!a)\\w',
              'K', '[j-l]', 'é', '😀', '.', '(?<n>a)', '(a)\\1', 'a{2,3}|c', '(?:a|)+b', '\\ude00', '\\n^b'];
            const texts = ['', 'a', 'baab', 'a b\nb', 'é😀k\u212a', 'x'.repeat(40) + 'é ab😀aaK\nb', 7];
            const all = (it, text) => [
              () => { const match = it.exec(text); return match && [Object.entries(match), match.length]; },
              () => it.test(text), () => `${text}`.split(it), () => `${text}`.split(it, 1), () => `${text}`.match(it),
              ...['', 'é', '€', '$&$1', (...given) => `${given.length}`, 5].map((by) => () => `${text}`.replace(it, by)),
            ].map((work) => [0, 1, 2, 99, '1'].map((from) => { it.lastIndex = from; return [work(), it.lastIndex]; }));
            const found = patterns.map((source) => ['', 'g', 'y', 'gu', 'gi', 'giu', 'gmd'].map((flags) =>
              texts.map((text) => all(new RegExp(source, flags), text))));
            found.push(all(/a|b/g, `${'x'.repeat(2000)}ab`.slice(9)), all(/é/, 'x'.repeat(9000) + 'é'.repeat(600)));
            class Silent extends RegExp { exec() { return null; } }
            found.push(all(new Silent('a', 'g'), 'aa'), all(Object.assign(/a/g, { exec: () => null }), 'aa'));
            try { Object.freeze(/a/g).exec('a'); } catch (error) { found.push(error.name); }
            Object.defineProperty(RegExp, Symbol.species, { value: Silent });
            found.push(all(/a/g, 'bab'));
            Object.defineProperty(RegExp.prototype, 'flags', { get: () => '' });
            found.push(all(/a/g, 'aa'));
            RegExp.prototype.exec = () => null;
            JSON.stringify([found, all(/a/g, 'aa')])";
    assert!(run(script, true).0 == run(script, false).0);
}
