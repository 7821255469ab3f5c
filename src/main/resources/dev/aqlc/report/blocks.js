// Reads the data that ReviewPage.java writes. Chunks stay packed, and are unpacked one at a time.
/* exported unpack, allChunks, countOf, changesBetween */

/**
 * @typedef {[document: string, line: number, rule: string, before: string, old: string,
 *   oldCut: number, value: string, valueCut: number, after: string]} Change
 * @typedef {(change: Change) => boolean} Filter
 * @typedef {{block: HTMLElement, count: number}} Chunk with the number of changes wanted from it
 */

/** @param {HTMLElement} block */
async function unpack(block) {
  const binary = atob(block.textContent ?? '');
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  const packed = /** @type {ReadableStream} */ (new Response(bytes).body);
  return new Response(packed.pipeThrough(new DecompressionStream('gzip'))).json();
}

/** @returns {Chunk[]} */
function allChunks() {
  return [...document.scripts]
    .filter((block) => block.dataset.changes)
    .map((block) => ({ block, count: Number(block.dataset.changes) }));
}

/** @param {Chunk[]} chunks */
function countOf(chunks) {
  return chunks.reduce((sum, chunk) => sum + chunk.count, 0);
}

/**
 * The changes that pass a filter, from one position up to another.
 * @param {Chunk[]} chunks counted with that filter
 * @param {Filter | null} filter
 * @param {number} from
 * @param {number} to
 */
async function changesBetween(chunks, filter, from, to) {
  /** @type {Change[]} */
  const found = [];
  let start = 0;
  for (const { block, count } of chunks) {
    if (count > 0 && start < to && start + count > from) {
      const all = await unpack(block);
      found.push(...(filter ? all.filter(filter) : all).slice(Math.max(0, from - start), to - start));
    }
    start += count;
  }
  return found;
}
