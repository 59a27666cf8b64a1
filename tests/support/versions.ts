// Versions of one text file, for tests of updates.
export const BASE = "1\n2\n3\n4\n5\n6\n7\n8\n";
/** The user's edit, at the top. */
export const OURS = BASE.replace("1", "mine");
/** The spec's change, at the bottom. */
export const THEIRS = `${BASE}new\n`;
export const MERGED = `${OURS}new\n`;

export const crlf = (text) => text.replaceAll("\n", "\r\n");
