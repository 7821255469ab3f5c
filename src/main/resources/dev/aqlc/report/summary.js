// Shows what HtmlReview.java knows at the end of a run: counts, notes, values and shapes.
/* global byId, element, number, counted, visible, visibleValue */
/* exported showSummary */

/**
 * @typedef {{rule: string, cells: [heading: string, count: number][]}} Count
 * @typedef {{listed: string[], total: number}} Notes
 * @typedef {{top: [text: string, least: number, most: number][], distinct: number | null}} Frequent
 * @typedef {{name: string, total: number, cut: number, values: Frequent, shapes: Frequent}} Column
 * @typedef {{title: string, outcome: string, counts: Count[], refused: Notes, left: Notes,
 *   rules: string[], unlisted: number, columns: Column[]}} Summary
 */

/** @param {Summary} summary */
function showSummary(summary) {
  byId('title').replaceChildren(...visible(summary.title));
  document.title = byId('title').textContent + ' - aqlc report';
  byId('outcome').replaceChildren(...visible(summary.outcome));
  fill('counts', summary.counts.length ? [countTable(summary.counts)] : []);
  fill('refused', noteList('Refused', summary.refused));
  fill('left', noteList('Left', summary.left));
  fill('columns', summary.columns.map(profile));
}

/**
 * @param {string} section stays hidden if there is no content
 * @param {Node[]} content
 */
function fill(section, content) {
  byId(section).append(...content);
  byId(section).hidden = !content.length;
}

/**
 * @param {string} label
 * @param {Node} content
 */
function scrolling(label, content) {
  const box = element('div', [content], 'scroll');
  return Object.assign(box, { tabIndex: 0, role: 'group', ariaLabel: label });
}

/**
 * @param {string[]} headings of one column of text, and then of numbers
 * @param {Node[][]} rows
 */
function table(headings, rows) {
  const head = headings.map((heading, i) => element('th', visible(heading), i ? 'number' : ''));
  const body = rows.map((cells) => element('tr', cells));
  return element('table', [element('thead', [element('tr', head)]), element('tbody', body)]);
}

/** @param {Count[]} counts */
function countTable(counts) {
  const headings = [...new Set(counts.flatMap(({ cells }) => cells.map(([heading]) => heading)))];
  const rows = counts.map(({ rule, cells }) => {
    const texts = new Map(cells.map(([heading, count]) => [heading, number(count)]));
    const numbers = headings.map((heading) => element('td', [texts.get(heading) ?? ''], 'number'));
    return [element('th', visible(rule)), ...numbers];
  });
  const capitalised = headings.map((heading) => heading.replace(/^[a-z]/, (c) => c.toUpperCase()));
  return scrolling('Counts', table(['Rule', ...capitalised], rows));
}

/**
 * @param {string} label
 * @param {Notes} notes
 */
function noteList(label, { listed, total }) {
  if (!total) return [];
  const items = listed.map((note) => element('li', note.split('\n').map((line) => element('div', visible(line)))));
  const list = scrolling(label, element('ul', items));
  if (total === listed.length) return [list];
  return [element('p', ['Only the first ' + number(listed.length) + ' of ' + number(total) + ' are listed.'], 'alert'), list];
}

/** @param {Column} column */
function profile({ name, total, cut, values, shapes }) {
  const cuts = cut ? '; ' + number(cut) + ' cut at … and counted by what comes before it' : '';
  return element('div', [
    element('h3', [element('bdi', visible(name)), ' ', element('small', [counted(total, 'value') + cuts])]),
    element('div', [frequent('Value', values, total), frequent('Shape', shapes, total)], 'pair'),
  ]);
}

/**
 * @param {string} heading
 * @param {Frequent} texts
 * @param {number} total
 */
function frequent(heading, { top, distinct }, total) {
  const noun = heading.toLowerCase();
  const rows = top.map(([text, least, most]) => [
    element('td', visibleValue(text), 'text'),
    element('td', [least === most ? number(least) : number(least) + ' to ' + number(most)], 'number'),
    element('td', [least < total / 1000 ? '<0.1%' : ((100 * least) / total).toFixed(1) + '%'], 'number'),
  ]);
  const note =
    distinct === null
      ? 'Approximate: there were too many distinct ' + noun + 's to count each. A true count lies in the range shown.'
      : (top.length < distinct ? 'The top ' + top.length + ' of ' : '') + counted(distinct, 'distinct ' + noun);
  return element('div', [
    scrolling('Most frequent ' + noun + 's', table([heading, 'Count', 'Share'], rows)),
    element('p', [note], 'quiet'),
  ]);
}
