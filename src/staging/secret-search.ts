/** A runner's work is opaque, so its files are searched for secrets in the usual disguises. */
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
    ...[secret, `${secret}\n`].flatMap((line) => [
      Buffer.from(line).toString("base64").replace(/=+$/, "").slice(0, 64),
      ...(["md5", "sha1", "sha256", "sha512"] as const).map((algorithm) =>
        Bun.CryptoHasher.hash(algorithm, line, "hex"),
      ),
    ]),
  ]);
  return [...new Set(forms)].filter(Boolean).map((form) => Buffer.from(form));
}

/** Looks for any of `needles` in content that comes in chunks. */
export class SecretSearch {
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
