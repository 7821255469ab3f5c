// VS Code reads markup in most places that show text. These functions keep a user's text as it is in each.

const oneLine = (text: string) => text.replace(/[\r\n\u2028\u2029]+/g, ' ');

/** For Markdown. A code span, unlike escaping, also keeps a bare URL from becoming a link. */
export function codeSpan(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const fence = '`'.repeat(longest + 1);
  return `${fence} ${oneLine(text)} ${fence}`;
}

/** For the status bar, where `$(name)` is an icon. */
export function withoutIcons(text: string): string {
  return oneLine(text).replaceAll('$(', '$\u200b(');
}

/** For notifications, where `[label](target)` is a link. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', ']\u200b(');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
