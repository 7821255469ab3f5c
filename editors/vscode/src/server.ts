import * as vscode from 'vscode';
import { LanguageClient, State } from 'vscode-languageclient/node';
import { findJava } from './java';
import { launch } from './launch';
import { messageOf, withoutLinks } from './plain';

/** Its scope in package.json is `machine`, so VS Code takes no value for it from any workspace. */
export const JAVA_SETTING = 'aqlc.java.path';

const RULES = ['file', 'untitled'].map((scheme) => ({ scheme, language: 'aql' }));

/** Whether the server knows this document. An old version in a diff, for one, is AQL but no rule. */
export function isRule(document: vscode.TextDocument): boolean {
  return vscode.languages.match(RULES, document) > 0;
}

/** The language server's process. Starts and stops take turns, so that there is never more than one. */
export class Server {
  private readonly output = vscode.window.createOutputChannel('aqlc');
  private readonly changed = new vscode.EventEmitter<void>();
  private client: LanguageClient | undefined;
  private turn = Promise.resolve();

  readonly onDidChangeState = this.changed.event;

  constructor(private readonly jar: string) {}

  get running(): LanguageClient | undefined {
    return this.client?.state === State.Running ? this.client : undefined;
  }

  restart(): Promise<void> {
    this.turn = this.stop()
      .then(() => this.start())
      .catch((error: unknown) => void this.report(messageOf(error)));
    return this.turn;
  }

  stop(): Promise<void> {
    this.turn = this.turn
      .then(() => this.client?.dispose())
      .catch((error: unknown) => this.output.appendLine(messageOf(error)))
      .finally(() => (this.client = undefined));
    return this.turn;
  }

  private async start(): Promise<void> {
    const setting = vscode.workspace.getConfiguration().get<string | null>(JAVA_SETTING) ?? '';
    const java = await findJava(setting.trim(), process.env);
    this.output.appendLine(`Starting the server with ${java}`);
    this.client = new LanguageClient('aqlc', 'aqlc', launch(java, this.jar, process.env), {
      documentSelector: RULES,
      outputChannel: this.output,
    });
    this.client.onDidChangeState(() => this.changed.fire());
    await this.client.start();
  }

  private async report(problem: string): Promise<void> {
    const message = `aqlc cannot start. ${problem}`;
    this.output.appendLine(message);
    if (await vscode.window.showErrorMessage(withoutLinks(message), 'Open the Setting')) {
      await vscode.commands.executeCommand('workbench.action.openSettings', JAVA_SETTING);
    }
  }
}
