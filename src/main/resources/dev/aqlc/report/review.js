// Starts the page once all its data has been parsed.
/* global byId, unpack, showSummary, ChangeList */

/** @param {string} message */
function showProblem(message) {
  byId('problem').textContent = message;
  byId('problem').hidden = false;
}

addEventListener('unhandledrejection', ({ reason }) => {
  showProblem('Part of this report cannot be read. The file is damaged, or the browser is too old. (' + reason + ')');
});

addEventListener('DOMContentLoaded', async () => {
  try {
    byId('outcome').textContent = '';
    const block = document.getElementById('summary');
    /** @type {Summary | null} */
    const summary = block && (await unpack(block));
    if (summary) showSummary(summary);
    else showProblem('This report is incomplete. The run did not finish, or the file was cut short.');
    await new ChangeList(summary?.rules ?? [], summary?.unlisted ?? 0).draw(0);
  } finally {
    document.querySelector('main')?.removeAttribute('aria-busy');
  }
});
