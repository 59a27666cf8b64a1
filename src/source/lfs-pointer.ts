// The small text that stands in for a file whose content is in Git LFS.

const POINTER =
  /^version https:\/\/git-lfs\.github\.com\/spec\/v1\r?\n(?:.*\n)*?oid sha256:([\da-f]{64})\r?\n/;

/** The sizes that a pointer can have. It is longer than `usual` only with an LFS extension. */
export const POINTER_BYTES = { min: 120, usual: 144, max: 1024 };

/** The id of the content that `text` points to, if it is a pointer. */
export function pointerOid(text: string): string | undefined {
  return POINTER.exec(text)?.[1];
}
