// Just enough of bytes for `text.encode("ascii", "ignore").decode()`.
import { replaceMatches } from "../budget.ts";
import { raise, unsupported } from "../errors.ts";
import { builtin, textArgument } from "./arguments.ts";
import { escapeNonAscii } from "./print.ts";
import { PyObject, type Value } from "./values.ts";

/** Every other use is refused, so the bytes are kept as the text that they are the UTF-8 of. */
export class Bytes extends PyObject {
  readonly typeName = "bytes";

  constructor(private readonly text: string) {
    super();
  }

  override attribute(name: string): Value {
    if (name === "hex") return builtin("", () => Buffer.from(this.text).toString("hex"));
    if (name !== "decode") return unsupported(`bytes.${name}`);
    return builtin("encoding? errors?", (encoding = "utf-8") =>
      isAscii(encoding) && /\P{ASCII}/u.test(this.text)
        ? unsupported("decoding other bytes as ASCII")
        : this.text,
    );
  }

  override iterate(): Iterable<Value> {
    return Buffer.from(this.text).values().map(BigInt);
  }

  override length(): number {
    return Buffer.byteLength(this.text);
  }

  override repr(): never {
    return unsupported("printing bytes");
  }
}

function isAscii(encoding: Value): boolean {
  const name = textArgument(encoding);
  if (!/^(utf[-_]?8|ascii)$/i.test(name)) unsupported(`the encoding '${name}'`);
  return name.toLowerCase() === "ascii";
}

export function encode(text: string, encoding: Value = "utf-8", errors: Value = "strict"): Bytes {
  const handler = textArgument(errors);
  if (!isAscii(encoding)) return new Bytes(text);
  return new Bytes(
    replaceMatches(text, /\P{ASCII}/gu, ([character]) => {
      if (handler === "ignore") return "";
      if (handler === "replace") return "?";
      if (handler === "backslashreplace") return escapeNonAscii(character);
      if (handler === "xmlcharrefreplace") return `&#${character.codePointAt(0)};`;
      if (handler === "strict") raise(`'${character}' cannot be encoded as ASCII`);
      return unsupported(`the error handler '${handler}'`);
    }),
  );
}
