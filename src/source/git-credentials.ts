// Keeps the credentials in a git URL out of everything that is shown or stored.

const USER_INFO = /^([a-z][a-z\d+.-]*:\/\/)([^/]*)@(.*)$/is;

/** Over HTTP a token can stand in for the user name, so both are removed. SSH needs the name. */
export function withoutCredentials(url: string): string {
  const [, scheme, credentials, rest] = USER_INFO.exec(url) ?? [];
  if (credentials === undefined) return url;
  const [user = ""] = credentials.split(":");
  return `${scheme}${scheme === "ssh://" ? `${user}@` : ""}${rest}`;
}

/** Decodes `%XX` escapes. Text with a malformed one is left as it is. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Git's error text without the credentials of `fetchUrl`, or those that an `insteadOf` rule added. */
export function redactCredentials(stderr: string, fetchUrl: string): string {
  const credentials =
    withoutCredentials(fetchUrl) === fetchUrl ? "" : USER_INFO.exec(fetchUrl)?.[2];
  if (!credentials) return stderr.replace(/(:\/\/)[^/\s]*@/g, "$1");
  const secret = credentials.slice(credentials.indexOf(":") + 1) || credentials.slice(0, -1);
  const spellings = [secret, percentDecoded(secret)].filter(Boolean);
  // Git may print them decoded, with slashes and spaces. A server may quote them in any form, and
  // its line is dropped whole: a mask inside a sentence could give a short password away.
  return stderr
    .replace(/(:\/\/).*@/g, "$1")
    .replace(/^(?!fatal: ).*$/gm, (line) =>
      spellings.some((spelling) => line.includes(spelling)) ? "" : line,
    );
}

/** The URL to hand to git. SSH takes no password, and git splits the credentials at their first `@`. */
export function urlForGit(url: string): string {
  const [, scheme, credentials, rest] = USER_INFO.exec(url) ?? [];
  if (credentials === undefined || !scheme?.startsWith("http")) return withoutCredentials(url);
  return `${scheme}${credentials.replace(/[@#? ]/g, encodeURIComponent)}@${rest}`;
}
