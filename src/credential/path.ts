/** Joins keys with dots. A dot or backslash inside a key is escaped, so `a\.b` is never `a.b`. */
export function joinPath(segments: readonly string[]): string {
  return segments.map((segment) => segment.replace(/[\\.]/g, '\\$&')).join('.');
}

export function splitPath(path: string): string[] {
  const segments = [''];
  for (const [, escaped, plain] of path.normalize('NFC').matchAll(/\\([\\.])|([^])/g)) {
    if (plain === '.') segments.push('');
    else segments[segments.length - 1] += escaped ?? plain;
  }
  return segments;
}
