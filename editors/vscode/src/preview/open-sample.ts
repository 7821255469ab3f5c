import * as vscode from 'vscode';

const FILE = 'Choose a file…';
const EMPTY = 'Type or paste a new sample';

/** Asks for a document, and shows it beside the active editor. */
export async function openSample(): Promise<void> {
  const choice = await vscode.window.showQuickPick([FILE, EMPTY], { placeHolder: 'A sample to find matches in' });
  const beside = { viewColumn: vscode.ViewColumn.Beside, preview: false };
  if (choice === EMPTY) {
    await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: 'plaintext' }), beside);
  } else if (choice === FILE) {
    const [file] = (await vscode.window.showOpenDialog({ title: 'Open a Sample' })) ?? [];
    if (file !== undefined) {
      await vscode.window.showTextDocument(file, { ...beside, preserveFocus: true });
    }
  }
}
