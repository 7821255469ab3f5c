import * as vscode from 'vscode';
import { codeSpan, withoutIcons } from '../plain';
import type { Summary } from './summary';

/** VS Code drops an item that does not fit. The tooltip has the whole text. */
const LONGEST = 90;

/** The preview's item in the status bar. */
export class Status implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem('preview', vscode.StatusBarAlignment.Left);

  constructor() {
    this.item.name = 'AQL Preview';
  }

  off(): void {
    this.show('eye-closed', 'AQL preview is off', 'aqlc.togglePreview');
  }

  noServer(): void {
    this.show('debug-disconnect', 'aqlc is not running', 'aqlc.restart');
  }

  noSample(): void {
    this.show('open-preview', 'Open a sample to see matches', 'aqlc.openSample');
  }

  busy(): void {
    this.show('loading~spin', 'Finding matches', 'aqlc.togglePreview');
  }

  result({ text, problem }: Summary): void {
    this.show(problem ? 'warning' : 'eye', text, 'aqlc.togglePreview');
  }

  hide(): void {
    this.item.hide();
  }

  dispose(): void {
    this.item.dispose();
  }

  private show(icon: string, text: string, command: string): void {
    const short = text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text;
    this.item.text = `$(${icon}) ${withoutIcons(short)}`;
    this.item.tooltip = new vscode.MarkdownString(codeSpan(text));
    this.item.command = command;
    this.item.show();
  }
}
