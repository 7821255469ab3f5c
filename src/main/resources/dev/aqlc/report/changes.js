// The list of changes: its filters, its search, and one page of rows.
/* global byId, element, number, counted, sign, visible, visibleValue */
/* global unpack, allChunks, countOf, changesBetween */
/* exported ChangeList */

const PAGE_ROWS = 50;
const TYPING_PAUSE_MS = 200;

/** @param {string} text to be found as it is, in either case */
function literally(text) {
  return new RegExp(text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'iu');
}

class ChangeList {
  searchBox = /** @type {HTMLInputElement} */ (byId('search'));
  ruleBox = /** @type {HTMLSelectElement} */ (byId('rule'));
  documentBox = /** @type {HTMLInputElement} */ (byId('document'));
  pageBox = /** @type {HTMLInputElement} */ (byId('page'));
  /** @type {string | null} A name picked from a row matches whole; a typed one, in part. */
  picked = null;
  /** @type {Filter | null} */
  filter = null;
  /** The chunks searched so far. A newer search replaces the array, which stops the older one. */
  chunks = allChunks();
  searching = false;
  page = 0;
  drawings = 0;
  timer = 0;

  /**
   * @param {string[]} rules
   * @param {number} unlisted
   */
  constructor(rules, unlisted) {
    this.rules = rules;
    const listed = countOf(this.chunks);
    byId('changes').hidden = !listed;
    byId('limit').hidden = !unlisted;
    byId('limit').textContent =
      'The report reached its limit: it lists and searches the first ' + number(listed) + ' of ' +
      counted(listed + unlisted, 'change') + '. The counts cover them all.';
    this.ruleBox.append(...rules.map((rule) => element('option', visible(rule))));
    this.ruleBox.onchange = () => this.searchAfter(0);
    this.searchBox.oninput = () => this.searchAfter(TYPING_PAUSE_MS);
    this.documentBox.oninput = () => {
      this.picked = null;
      this.searchAfter(TYPING_PAUSE_MS);
    };
    this.pageBox.onchange = () => this.draw(Math.floor(Number(this.pageBox.value)) - 1);
    byId('previous').onclick = () => this.draw(this.page - 1);
    byId('next').onclick = () => this.draw(this.page + 1);
  }

  /** @param {number} pause */
  searchAfter(pause) {
    this.chunks = [];
    this.searching = true;
    byId('list').ariaBusy = 'true';
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.search(), pause);
  }

  /** @returns {Filter | null} null if every change passes */
  readFilter() {
    /** @type {Filter[]} */
    const tests = [];
    const { picked } = this;
    const wanted = this.rules[this.ruleBox.selectedIndex - 1];
    const name = literally(this.documentBox.value);
    const text = literally(this.searchBox.value);
    if (wanted !== undefined) tests.push(([, , rule]) => rule === wanted);
    if (picked !== null) tests.push(([path]) => path === picked);
    else if (this.documentBox.value) tests.push(([path]) => name.test(path));
    if (this.searchBox.value) {
      tests.push(([, , , before, old, , value, , after]) => text.test(before + old + after) || text.test(before + value + after));
    }
    return tests.length ? (change) => tests.every((test) => test(change)) : null;
  }

  /** Counts the matches in each chunk, and shows the first page as soon as it is full. */
  async search() {
    const { chunks } = this;
    const filter = (this.filter = this.readFilter());
    const all = allChunks();
    let drawn = false;
    this.page = 0;
    for (const { block, count } of all) {
      chunks.push({ block, count: filter ? (await unpack(block)).filter(filter).length : count });
      if (chunks !== this.chunks) return;
      byId('status').textContent = 'Searching… ' + Math.floor((100 * chunks.length) / all.length) + '%';
      if (filter && !drawn && countOf(chunks) >= PAGE_ROWS) {
        drawn = true;
        await this.draw(0);
      }
    }
    if (chunks !== this.chunks) return;
    this.searching = false;
    await this.draw(this.page);
  }

  /** @param {number} page counted from 0; the nearest is shown if there is no such page */
  async draw(page) {
    const { chunks } = this;
    const drawing = ++this.drawings;
    const total = countOf(chunks);
    const pages = Math.max(1, Math.ceil(total / PAGE_ROWS));
    this.page = Math.max(0, Math.min(page, pages - 1));
    const from = this.page * PAGE_ROWS;
    byId('list').ariaBusy = 'true';
    const changes = await changesBetween(chunks, this.filter, from, from + PAGE_ROWS);
    if (drawing !== this.drawings || chunks !== this.chunks) return;
    byId('rows').replaceChildren(...changes.map((change) => this.row(change)));
    this.pageBox.value = String(this.page + 1);
    this.pageBox.max = String(pages);
    byId('pages').textContent = number(pages);
    // Not `disabled`, which would drop the keyboard's focus on reaching the last page.
    byId('previous').ariaDisabled = String(this.page === 0);
    byId('next').ariaDisabled = String(this.page === pages - 1);
    if (this.searching) return;
    byId('status').textContent = total
      ? number(from + 1) + ' to ' + number(from + changes.length) + ' of ' + counted(total, this.filter ? 'matching change' : 'change')
      : 'No change matches';
    byId('list').ariaBusy = 'false';
  }

  /** @param {Change} change */
  row([path, line, rule, before, old, oldCut, value, valueCut, after]) {
    const pick = element('button', visible(path));
    pick.title = 'Show this document alone';
    pick.onclick = () => {
      this.picked = this.documentBox.value = path;
      this.documentBox.focus();
      this.searchAfter(0);
    };
    /** @type {(text: string, cut: number) => (Node | string)[]} */
    const shown = (text, cut) => [...visibleValue(text), ...(cut ? [sign(counted(cut, 'more character'))] : [])];
    const inContext = [
      element('bdi', visible(before)),
      element('del', shown(old, oldCut)),
      element('ins', shown(value, valueCut)),
      element('bdi', visible(after)),
    ];
    return element('tr', [
      element('td', [pick, element('span', [':' + line], 'quiet')]),
      element('td', visible(rule)),
      element('td', inContext, 'text'),
    ]);
  }
}
