import * as vscode from 'vscode';
import { LivePreview } from './preview/live';
import { openSample } from './preview/open-sample';
import { JAVA_SETTING, Server } from './server';

let stop: (() => Promise<void>) | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(context.asAbsolutePath('aqlc.jar'));
  const preview = new LivePreview(server, context.workspaceState);
  context.subscriptions.push(
    preview,
    vscode.commands.registerCommand('aqlc.openSample', openSample),
    vscode.commands.registerCommand('aqlc.togglePreview', () => preview.toggle()),
    vscode.commands.registerCommand('aqlc.restart', () => server.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration(JAVA_SETTING)) {
        await server.restart();
      }
    }),
  );
  stop = () => server.stop();
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await stop?.();
}
