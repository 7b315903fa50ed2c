// The TextMate grammar runs in VS Code's own engine, beside a real grammar for Rust.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { before, test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const repository = path.join(__dirname, "../../../..");
const RULE = "entity.name.function.rule.lr";
const EMBEDDED = "meta.embedded.rust";

/** @type {textmate.IGrammar} */
let grammar;

before(async () => {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    async loadGrammar(scope) {
      const file = require.resolve(scope === "source.lr" ? "../lr.tmLanguage.json" : "tm-grammars/grammars/rust.json");
      return textmate.parseRawGrammar(fs.readFileSync(file, "utf8"), file);
    },
  });
  grammar = (await registry.loadGrammar("source.lr")) ?? assert.fail("the grammar does not load");
});

/**
 * Splits `source` into tokens, and checks that it ends in the root scope.
 * @param {string} source
 */
function tokenize(source) {
  let stack = textmate.INITIAL;
  const tokens = [];
  for (const line of source.split("\n")) {
    const result = grammar.tokenizeLine(line, stack);
    for (const { startIndex, endIndex, scopes } of result.tokens) {
      tokens.push({ text: line.slice(startIndex, endIndex), scopes });
    }
    stack = result.ruleStack;
  }
  assert.equal(stack.depth, 1, `this does not end in the root scope:\n${source}`);
  return tokens;
}

/**
 * Checks that the characters between `«` and `»` have `scope`, and that no others do. Spaces do not count.
 * @param {string} scope
 * @param {string} marked
 */
function check(scope, marked) {
  const found = tokenize(marked.replace(/[«»]/g, "")).map(({ text, scopes }) =>
    scopes.some((name) => `${name}.`.startsWith(`${scope}.`)) ? `«${text}»` : text,
  );
  const normal = (/** @type {string} */ text) => text.replace(/\s/g, "").replace(/»«|«»/g, "");
  assert.equal(normal(found.join("")), normal(marked), `${scope}: ${normal(found.join(""))} is not ${normal(marked)}`);
}

const SCOPES = [
  ["comment.block", "«/* a /* b */ c */» A { «/**/» B «/***/» }"],
  ["comment.block.documentation", "«/** a /* b */ c */» /* d */ /**/"],
  ["comment.line.documentation", "«/// a»\n//// b\n// c"],
  ["keyword.control.directive", '«%left» "%"; «%mode» A { «%skip» "a" %pop; } «%tree» ast\n«%recover»;'],
  ["keyword.other.option", '%skip "a" «%join» «%switch» B «%finish?» f; A { «%empty» «%prec» X «%as» Y «%prefer» -1 }'],
  ["keyword.other.lr", '%line_end END «after» ID; %message "a" «for» A "b"; A { after found }'],
  ["entity.name.namespace.mode", '%mode «A», «main» { %token B = "b" %push «A»; } %inclusive «A»;'],
  [RULE, 'pub «A» { B } %inline «b»<T> -> T { T }; «use» { "a" } «r#type»\n{ A }'],
  ["storage.modifier.lr", "«pub» A { «mut» a:B } «%inline» C { A }"],
  ["variable.parameter", "%param<T: Copy> «seen»: &mut T where T: Eq; Pair<«K», «V»> { K V }"],
  ["variable.other.binding", '%token A -> u8 = «t»:r"a" => 1; B { «a»:A (C («k», (mut «v», «w»)):D) «r#if»:"x" }'],
  ["constant.other.token", '%token «if» = "if"; %token «Id» = r"a"; A { «NUM» Expr }'],
  ["string.quoted.double.lr", 'A { «"\\""» «"//"» «"a"i» => "rust" }'],
  ["string.regexp", '%skip «r"\\"»; %token A = «r#""[^"]*""#»; %fragment B = «r##""#\n"##»;'],
  ["variable.other.fragment", '%token A = r"«{DIGIT}»{2}\\p{L}";'],
  ["variable.language.lr", "A { «error» «!» «@L» errors }"],
  ["meta.attribute", '«#[cfg(feature = "]")]» A { «#[allow(unused)]» B }'],
  ["entity.name.function.rust", "A { B => «f»((1, 2), x.«g»()) }"],
  ["entity.name.function.macro.rust", "A { B => «vec!»[«span!»()] }"],
  ["entity.name.type.lifetime.rust", "A -> &'«input» str { B => 'a' }"],
  ["keyword.control.rust", "A { B => «if» a { 1 } «else» { 2 } }"],
];
for (const [scope, marked] of SCOPES) test(`the scope ${scope}`, () => check(scope, marked));

const ACTIONS = [
  "f((a, b), [c, d], S { e, f })",
  "S { a } + b",
  "|a, b| a | b",
  "move |a: Map<A, B>, (b, c)| |d, e| a || b",
  "|| a",
  "|a| -> Map<A, B> { a }",
  "a | b",
  "a? | b",
  "a\n| b",
  "a < b",
  "N<3",
  "a << 2",
  "a.collect::<Map<Vec<A>, fn(B) -> C>>()",
  "Map::<A, B>::new()",
  "<A as T<B, C>>::f()",
  "a as *const Map<A, B>",
  '"a, \\" }"',
  '"a,\n}"',
  'r#"a", }"#',
  "','",
  "b'}'",
  "'\\''",
  "'\"'",
  "f::<'a, 'b>(',')",
  "a /* , */ + // ,\n b",
  "a %prec",
  "{ a }.f(b, c)",
  "match a { _ => b }\n.f()",
];
test("an expression ends at its own comma", () => {
  for (const action of ACTIONS) {
    for (const arrow of ["=> ", "=>?", "=>\n"]) check(EMBEDDED, `A { B ${arrow}«${action}», C | D => «${action}» } E { F }`);
  }
});

const BLOCKS = [
  "{ use a::b; fn f() {} let c = ['}', '\\'']; /* } */ }",
  "{\n// }\n}",
  "if a < b { c } else if d { e } else { f }",
  "if a { b }\nelse { c }",
  "if let S { a } = b { c } else { d }",
  "if a // }\n{ b }",
  "match a { B => 1, C => { 2 } }",
  "'a: loop { break 'a; }",
  "unsafe { a }",
];
test("a block needs no comma", () => {
  for (const block of BLOCKS) {
    for (const gap of [" ", "\n", ", "]) check(EMBEDDED, `A { B => «${block}»${gap}(c:C)? => «${block}»} D { E }`);
  }
});

const DECLARATIONS = [
  "«use a::{b, c::*};» «use {a, b};» A { B }",
  "A -> «Box<dyn Fn(u8) -> Vec<[u8; 2]>>» { B } C -> «S<{ N }>» { D }",
  '%token A -> «Box<dyn T<Item = u8>>»= t:r"a" if «t.len() % 2 == 0» %push B =>? «t.parse()»; %left A;',
  '%token "a" if «a %popped > 0» %pop; %skip "b" if «!b»;',
  "%token A -> «char» = «c @ 'a'..='z'» if «f(c)» => «c»; %token \";\" = «';'»;",
  "%token A = «Token::A { .. } | Token::B(_)»;",
  '%token A =\n"a" %finish? «a::f(b, c)» if «d»; %heredoc B after A %finish «f»;',
  '%mode M { %token A -> «u8» = "a" => «{ 1 }»; %token "b" %pop; }',
  "%error «&'static str»; %input «&[u8]»; %lexer «Token<'a>»; %param«<T: A<B = C>> a: [T; 2]»;",
];
test("the Rust in declarations ends where it should", () => {
  for (const marked of DECLARATIONS) check(EMBEDDED, marked);
});

/**
 * Finds the names of the rules without the TextMate grammar: a rule is an item that starts with a name.
 * @param {string} source
 */
function ruleNames(source) {
  const text = /\/\/.*|\/\*[^]*?\*\/|\br(#*)"[^]*?"\1|"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\.)'/g;
  let outline = source.replace(text, " ");
  const innermost = /\([^()[\]{}]*\)|\[[^()[\]{}]*\]|\{[^()[\]{}]*\}/;
  while (innermost.test(outline)) outline = outline.replace(innermost, (group) => (group[0] === "{" ? "§" : " "));
  const items = /\bpub\b|%inline\b|%mode\b[^§]*§|(?:%|\buse\b)[^;]*;|((?:r#)?\w+)[^§]*§/g;
  return [...outline.matchAll(items)].flatMap((item) => item[1] ?? []);
}

test("the repository's grammars have their rules found, and end in the root scope", () => {
  let count = 0;
  for (const folder of ["examples", "tests/grammars"].map((name) => path.join(repository, name))) {
    for (const file of fs.readdirSync(folder, { recursive: true, encoding: "utf8" })) {
      if (!file.endsWith(".lr")) continue;
      const source = fs.readFileSync(path.join(folder, file), "utf8");
      const found = tokenize(source).flatMap(({ text, scopes }) => (scopes.includes(RULE) ? [text] : []));
      assert.deepEqual({ file, found }, { file, found: ruleNames(source) });
      count += found.length;
    }
  }
  assert.ok(count > 300, "the grammars were not found");
});
