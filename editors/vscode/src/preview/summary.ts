import type { Matches, Outcome } from './matches';

export interface Summary {
  readonly text: string;
  readonly problem: boolean;
}

/** One line for all samples, such as "Dates: 12 rows in note.txt, 1 row in letter.txt". */
export function summarise(outcomes: readonly Outcome[]): Summary {
  if (outcomes.length === 0) {
    return { text: 'Put the cursor in a view', problem: false };
  }
  const ran = outcomes.flatMap(({ matches }) => (matches === 'too long' ? [] : [matches]));
  const prefix = ran[0] === undefined ? '' : `${ran[0].view}: `;
  // A view that does not compile has the same problem with every sample.
  const parts = new Set(
    outcomes.map(({ sample, matches }) =>
      matches === 'too long' ? `${sample.name} is too long to preview` : (matches.problem ?? rows(matches, sample.name)),
    ),
  );
  return {
    text: prefix + [...parts].join(', '),
    problem: ran.length < outcomes.length || ran.some((matches) => matches.problem),
  };
}

function rows(matches: Matches, name: string): string {
  const count = `${matches.rows.toLocaleString('en')} ${matches.rows === 1 ? 'row' : 'rows'} in ${name}`;
  return matches.truncated ? `${count} (not all are highlighted)` : count;
}
