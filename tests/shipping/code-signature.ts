// Reads the code signature of a 64-bit Mach-O file. Apple's cs_blobs.h defines the layout.
const LC_CODE_SIGNATURE = 0x1d;
const CODE_DIRECTORY_MAGIC = 0xfade0c02;
const AD_HOC_FLAG = 0x2;
const SHA256_TYPE = 2;

function findSignature(file) {
  let command = 32;
  for (let left = file.readUInt32LE(16); left > 0; left--) {
    if (file.readUInt32LE(command) === LC_CODE_SIGNATURE) {
      return { offset: file.readUInt32LE(command + 8), size: file.readUInt32LE(command + 12) };
    }
    command += file.readUInt32LE(command + 4);
  }
  throw new Error("the file has no code signature");
}

/** The signature is an index of blobs. Unlike the load commands, it is big-endian. */
function codeDirectories(signature) {
  const blobs = Array.from({ length: signature.readUInt32BE(8) }, (_, index) =>
    signature.subarray(signature.readUInt32BE(16 + 8 * index)),
  );
  return blobs.filter((blob) => blob.readUInt32BE(0) === CODE_DIRECTORY_MAGIC);
}

/** Returns what is wrong with the file's ad hoc signature, or an empty list. */
export function signatureProblems(file) {
  const { offset, size } = findSignature(file);
  const directories = codeDirectories(file.subarray(offset, offset + size));
  const problems = [];
  if (offset + size !== file.length) problems.push("the signature is not at the end of the file");
  if (directories.length === 0) problems.push("the signature has no code directory");
  for (const directory of directories) {
    const hashes = directory.subarray(directory.readUInt32BE(16));
    const [pages, signedBytes] = [directory.readUInt32BE(28), directory.readUInt32BE(32)];
    const [hashSize, hashType, pageSize] = [directory[36], directory[37], 2 ** directory[39]];
    if (!(directory.readUInt32BE(12) & AD_HOC_FLAG)) problems.push("the signature is not ad hoc");
    if (hashType !== SHA256_TYPE) problems.push("the hashes are not SHA-256");
    if (signedBytes !== offset || pages !== Math.ceil(offset / pageSize)) {
      problems.push("the signature does not cover the whole file");
    }
    for (let page = 0; page < pages; page++) {
      const bytes = file.subarray(page * pageSize, Math.min((page + 1) * pageSize, signedBytes));
      const expected = hashes.subarray(page * hashSize, (page + 1) * hashSize);
      if (!expected.equals(Bun.SHA256.hash(bytes))) problems.push(`page ${page} has changed`);
    }
  }
  return problems;
}
