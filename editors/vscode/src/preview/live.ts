import path from 'node:path';
import * as vscode from 'vscode';
import { messageOf } from '../plain';
import { isRule, type Server } from '../server';
import { Highlights } from './highlights';
import { Latest } from './latest';
import { type Connection, type Cursor, findMatches, type Outcome, type Sample } from './matches';
import { Status } from './status';
import { summarise } from './summary';

const ENABLED = 'preview.enabled';

/** VS Code also counts its Output panel and some input boxes as editors. */
const PANELS = new Set(['output', 'debug', 'comment', 'vscode-scm']);

interface OpenSample extends Sample {
  readonly document: vscode.TextDocument;
}

/**
 * Keeps the highlights and the status bar in step with the editors.
 *
 * Every event that could change the answer calls `refresh`, which abandons the question before it. So an answer that
 * is shown belongs to the texts and the cursor as they are when it arrives.
 */
export class LivePreview implements vscode.Disposable {
  private readonly latest = new Latest();
  private readonly highlights = new Highlights();
  private readonly status = new Status();
  private readonly listeners: vscode.Disposable[];
  private rule: vscode.TextEditor | undefined;

  constructor(
    private readonly server: Server,
    private readonly state: vscode.Memento,
  ) {
    const refresh = () => this.refresh();
    const refreshIf = (affected: boolean) => affected && refresh();
    this.listeners = [
      server.onDidChangeState(refresh),
      vscode.window.onDidChangeActiveTextEditor(refresh),
      vscode.window.onDidChangeVisibleTextEditors(refresh),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => refreshIf(textEditor === this.rule)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => refreshIf(matters(document))),
      // A document whose language changes is opened anew.
      vscode.workspace.onDidOpenTextDocument((document) => refreshIf(matters(document))),
      // The server checks a rule again when a file that it reads, such as a dictionary, changes on disk.
      vscode.languages.onDidChangeDiagnostics(({ uris }) =>
        refreshIf(uris.some((uri) => uri.toString() === this.rule?.document.uri.toString())),
      ),
    ];
    refresh();
  }

  async toggle(): Promise<void> {
    await this.state.update(ENABLED, !this.enabled);
    this.refresh();
  }

  dispose(): void {
    this.latest.cancel();
    vscode.Disposable.from(...this.listeners, this.highlights, this.status).dispose();
  }

  private get enabled(): boolean {
    return this.state.get(ENABLED, true);
  }

  private refresh(): void {
    this.rule = ruleEditor(this.rule);
    const client = this.server.running;
    const samples = visibleSamples();
    if (this.rule === undefined) {
      this.status.hide();
    } else if (client === undefined) {
      this.status.noServer();
    } else if (!this.enabled) {
      this.status.off();
    } else if (samples.length === 0) {
      this.status.noSample();
    } else {
      const { line, character } = this.rule.selection.active;
      this.ask(client, { uri: this.rule.document.uri.toString(), position: { line, character } }, samples);
      return;
    }
    this.latest.cancel();
    this.highlights.clear();
  }

  private ask(client: Connection, cursor: Cursor, samples: vscode.TextDocument[]): void {
    this.latest.schedule({
      run: (token) => findMatches(client, cursor, samples.map(read), token),
      slow: () => {
        this.highlights.clear();
        this.status.busy();
      },
      done: (outcomes) => this.show(outcomes),
      failed: (error) => {
        this.highlights.clear();
        this.status.result({ text: `The preview failed: ${messageOf(error)}`, problem: true });
      },
    });
  }

  private show(outcomes: Outcome<OpenSample>[]): void {
    const found = outcomes.flatMap(({ sample, matches }) =>
      matches === 'too long' ? [] : [[sample.document, matches] as const],
    );
    this.highlights.show(new Map(found));
    this.status.result(summarise(outcomes));
  }
}

/** The rule that had the focus last stays in charge while the user types in a sample. */
function ruleEditor(previous: vscode.TextEditor | undefined): vscode.TextEditor | undefined {
  const rules = vscode.window.visibleTextEditors.filter(({ document }) => isRule(document));
  return [vscode.window.activeTextEditor, previous, ...rules].find((editor) => editor && rules.includes(editor));
}

function visibleSamples(): vscode.TextDocument[] {
  const documents = new Set(vscode.window.visibleTextEditors.map(({ document }) => document));
  return [...documents].filter(({ languageId, uri }) => languageId !== 'aql' && !PANELS.has(uri.scheme));
}

function matters(document: vscode.TextDocument): boolean {
  return isRule(document) || visibleSamples().includes(document);
}

function read(document: vscode.TextDocument): OpenSample {
  return { document, name: path.posix.basename(document.uri.path), text: document.getText() };
}
