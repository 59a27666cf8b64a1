import { fail } from "../errors/failure.ts";
import { attempting } from "../errors/system.ts";
import { decodeUtf8 } from "../json/decode.ts";
import { formatBytes, limits } from "../limits.ts";
import { readAtMost } from "../system/files.ts";

export const TEMPLATE_SUFFIX = ".liquid";

const COPY_INSTEAD = `drop ${TEMPLATE_SUFFIX} from its name to have it copied as it is`;

export function readTemplate(path: string, label: string): string {
  const bytes = attempting(`read ${label}`, () => readAtMost(path, limits.templateBytes));
  if (!bytes) {
    const message = `the template is larger than the limit of ${formatBytes(limits.templateBytes)}`;
    fail(message, `Split it, or ${COPY_INSTEAD}.`, { file: label });
  }
  return (
    decodeUtf8(bytes) ??
    fail("the template is not UTF-8 text", `Save it as UTF-8, or ${COPY_INSTEAD}.`, { file: label })
  );
}
