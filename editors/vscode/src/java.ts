import { execFile } from 'node:child_process';
import { statSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';

const OLDEST = 17;
const PROGRAM = process.platform === 'win32' ? 'java.exe' : 'java';
const ADVICE = `Install Java ${OLDEST} or later, or give its path in the setting aqlc.java.path.`;

/**
 * The absolute path of a Java that can run the server, or an error that tells the user what to do.
 *
 * The setting is final. Without it, a JAVA_HOME that is too old gives way to the PATH, since it is often there for
 * some other project. Relative paths are never run, because they could lead into the workspace.
 */
export async function findJava(setting: string, environment: NodeJS.ProcessEnv): Promise<string> {
  const candidates = setting === '' ? fromEnvironment(environment) : [fromSetting(setting)];
  let firstFault: string | undefined;
  for (const java of candidates) {
    const version = await versionOf(java, environment);
    if (version !== undefined && version >= OLDEST) {
      return java;
    }
    firstFault ??= version === undefined ? `${java} does not run as Java.` : `${java} is Java ${version}.`;
  }
  throw new Error(`${firstFault ?? 'Java is neither in JAVA_HOME nor on the PATH.'} ${ADVICE}`);
}

function fromSetting(setting: string): string {
  if (!path.isAbsolute(setting)) {
    throw new Error(`The setting aqlc.java.path must be an absolute path, and is ${setting}.`);
  }
  const java = [setting, path.join(setting, 'bin', PROGRAM), path.join(setting, PROGRAM)].find(isFile);
  if (java === undefined) {
    throw new Error(`There is no Java at ${setting}. ${ADVICE}`);
  }
  return java;
}

function fromEnvironment({ JAVA_HOME = '', PATH = '' }: NodeJS.ProcessEnv): string[] {
  return [path.join(JAVA_HOME, 'bin'), ...PATH.split(path.delimiter)]
    .filter((folder) => path.isAbsolute(folder))
    .map((folder) => path.join(folder, PROGRAM))
    .filter(isFile);
}

function isFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** 17 for `openjdk version "17.0.15"`, and 8 for `java version "1.8.0_402"`. */
async function versionOf(java: string, env: NodeJS.ProcessEnv): Promise<number | undefined> {
  try {
    const { stderr } = await promisify(execFile)(java, ['-version'], { env, timeout: 30_000, windowsHide: true });
    const version = /^\S+ version "(?:1\.)?(\d+)/m.exec(stderr)?.[1];
    return version === undefined ? undefined : Number(version);
  } catch {
    return undefined;
  }
}
