import type { CancellationToken, Position, Range } from 'vscode-languageserver-protocol';

/** The whole sample goes to the server after every pause in typing. */
export const LONGEST_SAMPLE = 2_000_000;

export interface Cursor {
  readonly uri: string;
  readonly position: Position;
}

export interface Sample {
  readonly name: string;
  readonly text: string;
}

export interface Cell {
  readonly row: number;
  readonly column: string;
  readonly range: Range;
}

/** What the server's command `aqlc.preview` gives. With a problem, there are no cells. */
export interface Matches {
  readonly view: string;
  readonly columns: readonly string[];
  readonly rows: number;
  readonly cells: readonly Cell[];
  readonly truncated: boolean;
  readonly problem?: string | null;
}

export interface Outcome<S extends Sample = Sample> {
  readonly sample: S;
  readonly matches: Matches | 'too long';
}

export interface Connection {
  sendRequest(method: string, parameters: object, token: CancellationToken): Promise<unknown>;
}

/** Runs the view at the cursor on each sample. There are no outcomes if the cursor is in no view. */
export async function findMatches<S extends Sample>(
  server: Connection,
  cursor: Cursor,
  samples: readonly S[],
  token: CancellationToken,
): Promise<Outcome<S>[]> {
  const run = async (sample: S): Promise<Outcome<S>[]> => {
    if (sample.text.length > LONGEST_SAMPLE) {
      return [{ sample, matches: 'too long' }];
    }
    const command = { command: 'aqlc.preview', arguments: [{ ...cursor, text: sample.text }] };
    const matches = (await server.sendRequest('workspace/executeCommand', command, token)) as Matches | null;
    return matches === null ? [] : [{ sample, matches }];
  };
  return (await Promise.all(samples.map(run))).flat();
}
