// We cannot see what a runner reads, so its output is searched for the secret answers.

/** Anything shorter would be found by chance in unrelated base64. */
const MIN_BASE64_LENGTH = 6;

/**
 * What a secret looks like inside longer base64, such as that of "user:SECRET". That depends on its
 * offset modulo 3, and the characters at both ends also depend on the neighbouring bytes.
 */
function embeddedBase64(secret: string): string[] {
  return [0, 1, 2].flatMap((offset) => {
    const bytes = Buffer.concat([Buffer.alloc(offset), Buffer.from(secret)]);
    const [start, end] = [Math.ceil((offset * 4) / 3), Math.floor((bytes.length * 4) / 3)];
    const text = bytes.toString("base64").slice(start, end);
    if (text.length < MIN_BASE64_LENGTH) return [];
    // Encoders wrap long lines, and a line break can split only one of two pieces.
    return text.length < 32 ? [text] : [text.slice(-32, -16), text.slice(-16)];
  });
}

/** The secrets as typed, and in common encodings and hashes. */
export function encodingsOf(secrets: readonly string[]): Buffer[] {
  const forms = secrets.flatMap((secret) => [
    secret,
    secret.trim(),
    secret.toUpperCase(),
    secret.toLowerCase(),
    JSON.stringify(secret).slice(1, -1),
    secret.replaceAll("'", "'\\''"),
    encodeURIComponent(secret),
    Buffer.from(secret).toString("hex"),
    ...embeddedBase64(secret),
    ...[secret, `${secret}\n`].flatMap((line) => [
      Buffer.from(line).toString("base64").replace(/=+$/, "").slice(0, 64),
      ...(["md5", "sha1", "sha256", "sha512"] as const).map((algorithm) =>
        Bun.CryptoHasher.hash(algorithm, line, "hex"),
      ),
    ]),
  ]);
  return [
    ...[...new Set(forms)].map((form) => Buffer.from(form)),
    ...secrets.map((secret) => Buffer.from(secret, "utf16le")),
  ].filter(({ length }) => length > 0);
}

/** A shorter secret is often part of an unrelated word: "test" in "tests". */
const DISTINCTIVE_LENGTH = 8;

/** Tests whether the last part of a path contains one of `secrets`. */
export function secretNameTest(secrets: readonly Buffer[]): (path: string) => boolean {
  if (secrets.length === 0) return () => false;
  const forms = secrets.map((bytes) => {
    const secret = bytes.toString().normalize();
    const literal = RegExp.escape(secret);
    return secret.length < DISTINCTIVE_LENGTH
      ? `(?<![\\p{L}\\p{N}])${literal}(?![\\p{L}\\p{N}])`
      : literal;
  });
  const pattern = new RegExp(`(?:${forms.join("|")})[^/]*$`, "u");
  return (path) => pattern.test(path.normalize());
}

/** Looks for any of `needles` in content that comes in chunks. */
export class ContentSearch {
  isFound = false;
  private tail: Buffer = Buffer.alloc(0);

  constructor(private readonly needles: readonly Buffer[]) {}

  update(chunk: Uint8Array): void {
    if (this.isFound) return;
    const window = Buffer.concat([this.tail, chunk]);
    this.isFound = this.needles.some((needle) => window.includes(needle));
    this.tail = window.subarray(-Math.max(...this.needles.map(({ length }) => length)));
  }
}
