import { decodeUtf8 } from "../base/encoding.ts";
import { fail } from "../base/errors.ts";
import { readAtMost } from "../base/files.ts";
import { formatBytes, limits } from "../base/limits.ts";
import { attempting } from "../base/system-errors.ts";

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
