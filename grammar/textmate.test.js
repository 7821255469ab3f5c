const assert = require('node:assert');
const fs = require('node:fs');
const path = require('node:path');
const test = require('node:test');
const oniguruma = require('vscode-oniguruma');
const textmate = require('vscode-textmate');

const wasm = fs.readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm'));
const grammar = new textmate.Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  loadGrammar: async () => require('./aql.tmLanguage.json'),
}).loadGrammar('source.aql');

/** Each token's text with its innermost scope, and the depth of the scopes left open at the end. */
async function tokenize(text) {
  const tokens = [];
  let stack = textmate.INITIAL;
  for (const line of text.split('\n')) {
    const result = (await grammar).tokenizeLine(line, stack);
    stack = result.ruleStack;
    for (const token of result.tokens) {
      tokens.push([line.slice(token.startIndex, token.endIndex), token.scopes.at(-1)]);
    }
  }
  return { tokens, depth: stack.depth };
}

const samples = path.join(__dirname, '..', 'samples');
for (const file of fs.readdirSync(samples, { recursive: true }).filter((name) => name.endsWith('.aql'))) {
  test(file, async () => {
    const { tokens, depth } = await tokenize(fs.readFileSync(path.join(samples, file), 'utf8'));
    assert.strictEqual(depth, 1);
    assert.ok(tokens.some(([text, scope]) => /^(create|update|replace)$/.test(text) && scope === 'keyword.other.aql'));
    const plain = tokens.filter(([, scope]) => scope === 'source.aql').map(([text]) => text).join(' ');
    assert.doesNotMatch(plain, /[\\/'@]|--|\b(select|extract|from|where)\b/);
  });
}

test('scopes', async () => {
  const { tokens } = await tokenize(`/** @domain x /\\d+/ */ create view V as
    extract regex /a--\\/(?&Day)'/ on D.text as x from Document D having Equals(x, 'it\\'s'); -- note`);
  const scopes = new Map(tokens);
  assert.strictEqual(scopes.get('@domain'), 'keyword.other.documentation.aql');
  assert.strictEqual(scopes.get('/\\d+/'), 'string.regexp.aql');
  assert.strictEqual(scopes.get('V'), 'entity.name.type.aql');
  assert.strictEqual(scopes.get('a--'), 'string.regexp.aql');
  assert.strictEqual(scopes.get('Day'), 'entity.name.type.aql');
  assert.strictEqual(scopes.get('Equals'), 'support.function.aql');
  assert.strictEqual(scopes.get('s'), 'string.quoted.single.aql');
  assert.strictEqual(scopes.get('-- note'), 'comment.line.double-dash.aql');
});

test('only a named pattern spans lines', async () => {
  const { tokens, depth } = await tokenize('create regex R as /a\nselect/;\nextract regex /b\nfrom');
  assert.strictEqual(new Map(tokens).get('select'), 'string.regexp.aql');
  assert.strictEqual(new Map(tokens).get('from'), 'keyword.other.aql');
  assert.strictEqual(depth, 1);
});
