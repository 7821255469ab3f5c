'use strict';
// Puts text on the page, only ever as text nodes.
/* exported byId, element, number, counted, sign, visible, visibleValue */

const UNSEEN = /((?! )[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}])/u;
const ESCAPES = new Map([['\n', '\\n'], ['\r', '\\r'], ['\t', '\\t']]);

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {(Node | string)[]} children
 */
function element(tag, children, className = '') {
  const made = document.createElement(tag);
  made.append(...children);
  if (className) made.className = className;
  return made;
}

/** @param {number} n */
function number(n) {
  return n.toLocaleString('en-US');
}

/**
 * @param {number} n
 * @param {string} noun
 */
function counted(n, noun) {
  return number(n) + ' ' + noun + (n === 1 ? '' : 's');
}

/**
 * A boxed label, which cannot be mistaken for the document's own text.
 * @param {string} label
 */
function sign(label) {
  return element('span', [label], 'sign');
}

/** @param {string} character */
function nameOf(character) {
  const hex = Number(character.codePointAt(0)).toString(16).toUpperCase();
  return ESCAPES.get(character) ?? 'U+' + hex.padStart(4, '0');
}

/**
 * The text, with a sign in place of each control, invisible character or unusual space.
 * @param {string} text
 */
function visible(text) {
  return text.split(UNSEEN).map((part, i) => (i % 2 ? sign(nameOf(part)) : part));
}

/**
 * A value, in which plain spaces and emptiness show too.
 * @param {string} text
 * @returns {(Node | string)[]}
 */
function visibleValue(text) {
  if (!text) return [sign('empty')];
  return text.split(/( )/).flatMap((part) => (part === ' ' ? element('span', [part], 'space') : visible(part)));
}
