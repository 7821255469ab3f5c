import assert from 'node:assert/strict';
import { test } from 'node:test';
import { codeSpan, withoutIcons, withoutLinks } from '../src/plain';

test('neither backticks nor a blank line end a code span', () => {
  assert.equal(codeSpan('day'), '` day `');
  assert.equal(codeSpan('a`` **b** `'), '``` a`` **b** ` ```');
  assert.equal(codeSpan('a\r\n\r\n# b'), '` a # b `');
});

test('icons and links are broken up invisibly', () => {
  assert.equal(withoutIcons('$(bug)\n$(zap)'), '$\u200b(bug) $\u200b(zap)');
  assert.equal(withoutLinks('[a](command:b)'), '[a]\u200b(command:b)');
});
