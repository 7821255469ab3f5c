import { execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Light Modern',
  'security.workspace.trust.startupPrompt': 'never',
  'security.workspace.trust.banner': 'never',
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'editor.occurrencesHighlight': 'off',
  'editor.wordWrap': 'on',
  'breadcrumbs.enabled': false,
};

export interface CodeServer {
  readonly url: string;
  readonly password: string;
  /** Replaces the settings of the machine, as a user would in "Remote" settings. */
  configure(settings: object): void;
  stop(): Promise<void>;
}

/** Starts code-server on a free port of the loopback address, with only this extension, and its state in `home`. */
export async function startCodeServer(program: string, home: string, vsix: string): Promise<CodeServer> {
  const settle = (scope: string, settings: object) => {
    mkdirSync(path.join(home, scope), { recursive: true });
    writeFileSync(path.join(home, scope, 'settings.json'), JSON.stringify(settings));
  };
  settle('User', SETTINGS);
  settle('Machine', {});

  const password = randomUUID();
  const env = { ...process.env, PASSWORD: password, EXTENSIONS_GALLERY: '{}' };
  const state = ['--config', path.join(home, 'config.yaml'), '--user-data-dir', home];
  execFileSync(program, [...state, '--install-extension', vsix], { env });

  const offline = ['--bind-addr', '127.0.0.1:0', '--disable-telemetry', '--disable-update-check'];
  const child = spawn(program, [...state, ...offline], { env, detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
  const url = await new Promise<string>((resolve, reject) => {
    let log = '';
    child.on('exit', () => reject(new Error(`code-server ended:\n${log}`)));
    child.stdout.on('data', (chunk: Buffer) => {
      log += chunk.toString();
      const address = /listening on (http:\S+)\s/.exec(log)?.[1];
      if (address !== undefined) {
        resolve(address);
      }
    });
  });
  return {
    url,
    password,
    configure: (settings) => settle('Machine', settings),
    stop: async () => {
      process.kill(-Number(child.pid));
      await once(child, 'exit');
    },
  };
}
