// Lays the extension out in target/vscode, and packs that folder as target/aqlc.vsix.
import { createVSIX } from '@vscode/vsce';
import { buildSync } from 'esbuild';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { notices } from './notices';

const STAGE = path.resolve('../../target/vscode');
const COPIED = ['README.md', 'language-configuration.json', '../../grammar/aql.tmLanguage.json'];

const jar = process.argv[2];
if (jar === undefined) {
  throw new Error('usage: npm run package -- JAR');
}
const staged = (file: string) => path.join(STAGE, path.basename(file));

rmSync(STAGE, { recursive: true, force: true });
mkdirSync(STAGE, { recursive: true });
copyFileSync(jar, staged('aqlc.jar'));
COPIED.forEach((file) => copyFileSync(file, staged(file)));

const { metafile } = buildSync({
  entryPoints: ['src/extension.ts'],
  outfile: staged('extension.js'),
  bundle: true,
  platform: 'node',
  target: 'node18',
  external: ['vscode'],
  metafile: true,
});
writeFileSync(staged('THIRD-PARTY-NOTICES.txt'), notices(Object.keys(metafile.inputs)));

// The language client looks for this script beside the bundle, to end a server that does not exit.
copyFileSync('node_modules/vscode-languageclient/lib/node/terminateProcess.sh', staged('terminateProcess.sh'));

const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as object;
const forBuilding = { scripts: undefined, dependencies: undefined, devDependencies: undefined };
writeFileSync(staged('package.json'), JSON.stringify({ ...manifest, ...forBuilding }, null, 2));
writeFileSync(staged('.vscodeignore'), '.vscodeignore\n');

void createVSIX({
  cwd: STAGE,
  packagePath: path.join(STAGE, '../aqlc.vsix'),
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
