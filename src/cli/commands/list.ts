import { print } from "../../terminal/output.ts";
import { command } from "../command.ts";
import { fetchArgs } from "../options.ts";

export const list = command({
  name: "list",
  description: "List the root's specs",
  args: {
    json: { type: "boolean", description: "Print an array of {name, description, fields}" },
    ...fetchArgs,
  },
  async run(args, { locator }) {
    const { listSpecs } = await import("../../operations/list.ts");
    const { listingText } = await import("../report/list.ts");
    const root = await locator.root();
    const specs = await listSpecs(root);
    print(args.json ? `${JSON.stringify(specs, null, 2)}\n` : listingText(specs, root));
    return 0;
  },
});
