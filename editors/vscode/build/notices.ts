import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

/** The licences and notices of the npm packages that these files belong to. A package without one is an error. */
export function notices(bundled: readonly string[]): string {
  const folders = new Set(bundled.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const heading = 'extension.js holds these npm packages. aqlc.jar carries notices of its own.\n';
  return [heading, ...[...folders].sort().map(notice)].join(`\n${'='.repeat(80)}\n`);
}

function notice(folder: string): string {
  const read = (file: string) => readFileSync(path.join(folder, file), 'utf8');
  const { name, version } = JSON.parse(read('package.json')) as { name: string; version: string };
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|(third.?party.?)?notice)/i.test(file));
  if (files.length === 0) {
    throw new Error(`${name} is bundled, but has no licence file`);
  }
  return [`${name} ${version}`, ...files.map(read)].join('\n\n');
}
