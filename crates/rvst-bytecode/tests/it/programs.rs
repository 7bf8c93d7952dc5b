//! Programs made from what the passes rewrite, which log all that they do.

/// `see` logs a value. Accessors and `valueOf` show the order of every read, write and conversion.
const PRELUDE: &str = "
let fuel, outer = 1;
const see = (x) => (log.push(typeof x == 'object' && x ? x.stack ?? 'object' : typeof x + x), x);
const odd = { valueOf: () => see(7) };
const o = { x: 1, get y() { return see(this.x) }, set y(x) { this.x = see(x) }, see };
const list = (...all) => ({ [Symbol.iterator]: () => ({
  next: () => ({ done: !all.length, value: all.pop() }), return: () => (see('closed'), {}) }) });
";

const VARIABLES: &[&str] = &["a", "b", "c", "p", "q", "v", "outer"];
const PLACES: &[&str] = &["$V", "$V", "$V", "$V", "o.x", "o.y", "o['y']", "this.#z", "this.w"];
const ATOMS: &[&str] = &[
    "$P",
    "$P",
    "$P",
    "$V",
    "0",
    "1",
    "300",
    "!0",
    "!1",
    "null",
    "undefined",
    "void 0",
    "''",
    "'s'",
    "2n",
    "odd",
];
const EXPRESSIONS: &[&str] = &[
    "$E && $E",
    "$E && $E",
    "$E || $E",
    "$E || $E",
    "$E ?? $E",
    "$E ? $E : $E",
    "$E, $E",
    "!$E",
    "!$E",
    "$P = $E",
    "$P = $E",
    "$P -= $E",
    "$P += 's'",
    "$V += 2",
    "$P ||= $E",
    "$P ??= $E",
    "$P &&= $E",
    "$P++",
    "$P--",
    "++$P",
    "--$P",
    "$E === $A",
    "$E !== null",
    "$E == null",
    "$E != undefined",
    "$E < $E",
    "see($E)",
    "see($E)",
    "o.see($E)",
    "$E?.x",
    "$V?.valueOf()",
    "typeof $V",
    "(() => $V)()",
    "(() => { $V = $A })()",
    "[$V, $V = $A] = list($A)",
    "$W",
];
const STATEMENTS: &[&str] = &[
    "$E;",
    "$E;",
    "$E;",
    "see($V);",
    "if ($E) $B",
    "if ($E) $B else $B",
    "if ($E) return $E;",
    "if ($E) return;",
    "if ($E) throw $E;",
    "if ($E) $J;",
    "for (let a = 0; a < 2 && fuel-- > 0; a++) $L",
    "for (const b of list($A, $A)) $L",
    "for (let c in { x: 1, y: 2 }) $L",
    "while (fuel-- > 0 && $E) $L",
    "do $L while (!($E || fuel-- < 0));",
    "try $B catch (error) { see(error); $S }",
    "try $B catch (error) { see(error); $S }",
    "try $B finally $B",
    "switch ($E) { case 0: $S let c = $A; case 1: $S break; default: $S }",
    "$B",
];
const BLOCKS: &[&str] = &[
    "{ $S }",
    "{ $S $S }",
    "{ let a = $A; $S $S }",
    "{ $S let b; $S }",
    "{ $S const c = $E; $S }",
];
/// A method's head, what suspends it, and how to run it to its end.
const KINDS: &[[&str; 3]] = &[
    ["run", "see($E)", "see(%)"],
    ["run", "see($E)", "see(%)"],
    ["async run", "await $E", "see(await %)"],
    ["*run", "yield $E", "for (const each of %) see(each)"],
];

struct Writer<'a> {
    choose: &'a mut dyn FnMut(usize) -> usize,
    suspend: &'static str,
    out: String,
}

impl Writer<'_> {
    fn write(&mut self, pattern: &str, depth: u32, in_loop: bool) {
        let mut pieces = pattern.split('$');
        self.out.extend(pieces.next());
        for piece in pieces {
            let (kind, rest) = piece.split_at(1);
            let (choices, open, close): (&[&str], _, _) = match kind {
                "V" => (VARIABLES, "", ""),
                "P" => (PLACES, "", ""),
                "W" => (&[self.suspend], "", ""),
                "J" => (if in_loop { &["break", "continue"] } else { &["return"] }, "", ""),
                "E" if depth > (self.choose)(3) as u32 => (EXPRESSIONS, "(", ")"),
                "E" | "A" => (ATOMS, "(", ")"),
                "S" if depth > 2 => (STATEMENTS, "\n", ""),
                "S" => (&STATEMENTS[..4], "\n", ""),
                _ => (BLOCKS, "", ""),
            };
            let choice = choices[(self.choose)(choices.len())];
            let depth = if kind == "S" { depth.max(4) } else { depth };
            self.out += open;
            self.write(choice, depth.saturating_sub(1), in_loop || kind == "L");
            self.out.extend([close, rest]);
        }
    }
}

/// `choose` gives a number below its argument. The program ends once that is always zero.
pub fn program(choose: &mut dyn FnMut(usize) -> usize) -> String {
    let ([head, suspend, finish], depth) = (KINDS[choose(KINDS.len())], 4 + choose(5) as u32);
    let mut writer = Writer { choose, suspend, out: String::new() };
    let body = "var v; let a = 1, b = 0, c; try { $S } catch (error) { see(error) } $S $S";
    writer.write(body, depth, false);
    format!(
        "{PRELUDE}
         class Case {{ #z = 0; {head}(p, q) {{ {} return [a, b, c, p, v].map(see) }} }}
         for (const [p, q] of [[0, 1], [1, null], [odd, ''], [undefined, 2]])
           try {{ fuel = 20; {} }} catch (error) {{ see(error) }}",
        writer.out,
        finish.replace('%', "new Case().run(p, q)")
    )
}
