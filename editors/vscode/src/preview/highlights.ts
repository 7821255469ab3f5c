import * as vscode from 'vscode';
import { codeSpan } from '../plain';
import type { Cell, Matches } from './matches';

/** Paints cells in the visible editors, with a colour for each column. */
export class Highlights implements vscode.Disposable {
  private readonly styles: vscode.TextEditorDecorationType[] = [];

  /** Replaces all highlights. */
  show(found: ReadonlyMap<vscode.TextDocument, Matches>): void {
    for (const { columns } of found.values()) {
      while (this.styles.length < columns.length) {
        this.styles.push(style(this.styles.length));
      }
    }
    for (const editor of vscode.window.visibleTextEditors) {
      const matches = found.get(editor.document);
      this.styles.forEach((each, column) => editor.setDecorations(each, matches ? marks(matches, column) : []));
    }
  }

  clear(): void {
    this.show(new Map());
  }

  dispose(): void {
    this.styles.forEach((each) => each.dispose());
  }
}

/** Steps of the golden angle keep hues apart for any number of columns. The fill lets nested cells show through. */
function style(column: number): vscode.TextEditorDecorationType {
  const hue = Math.round(45 + 137.5 * column) % 360;
  return vscode.window.createTextEditorDecorationType({
    light: { backgroundColor: `hsla(${hue}, 95%, 55%, 0.3)`, borderColor: `hsl(${hue}, 80%, 35%)` },
    dark: { backgroundColor: `hsla(${hue}, 90%, 45%, 0.25)`, borderColor: `hsl(${hue}, 75%, 60%)` },
    borderStyle: 'solid',
    borderWidth: '1px',
    borderRadius: '2px',
    overviewRulerColor: `hsla(${hue}, 80%, 50%, 0.7)`,
    overviewRulerLane: vscode.OverviewRulerLane.Center,
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
}

function marks({ view, columns, cells }: Matches, column: number): vscode.DecorationOptions[] {
  return cells.filter((cell) => cell.column === columns[column]).map((cell) => mark(view, cell));
}

function mark(view: string, { row, column, range: { start, end } }: Cell): vscode.DecorationOptions {
  return {
    range: new vscode.Range(start.line, start.character, end.line, end.character),
    hoverMessage: new vscode.MarkdownString(`${codeSpan(column)} in row ${row + 1} of ${codeSpan(view)}`),
  };
}
