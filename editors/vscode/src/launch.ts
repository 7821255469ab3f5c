import path from 'node:path';

/** The JVM would write its warnings to standard output, which belongs to the protocol. */
const QUIET = ['-Xlog:disable', '-XX:-UsePerfData'];

/** How to start the server. It runs in the jar's folder, so that the JVM picks up nothing from a workspace. */
export function launch(java: string, jar: string, environment: NodeJS.ProcessEnv) {
  return {
    command: java,
    args: [...QUIET, ...collector(environment), '-jar', jar, 'lsp'],
    options: { cwd: path.dirname(jar), env: withUnicodeFileNames(environment) },
  };
}

/** Java refuses to start with two collectors. */
function collector({ JAVA_TOOL_OPTIONS, JDK_JAVA_OPTIONS, _JAVA_OPTIONS }: NodeJS.ProcessEnv): string[] {
  return /-XX:\+Use\w+GC\b/.test([JAVA_TOOL_OPTIONS, JDK_JAVA_OPTIONS, _JAVA_OPTIONS].join(' ')) ? [] : ['-XX:+UseSerialGC'];
}

/** On Linux, in the C locale or one that is not installed, Java loses the non-ASCII characters of file names. */
function withUnicodeFileNames(environment: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return process.platform === 'linux' ? { ...environment, LC_ALL: 'C.UTF-8' } : environment;
}
