import { print } from "../../system/output.ts";
import { command } from "../command.ts";
import { fetching } from "../options.ts";

export const list = command({
  name: "list",
  description: "List the root's specs",
  args: {
    json: { type: "boolean", description: "Print an array of {name, description, fields}" },
    ...fetching,
  },
  async run(args, { locator }) {
    const { catalogue, catalogueText } = await import("../../spec/catalogue.ts");
    const root = await locator.root();
    const specs = await catalogue(root);
    print(args.json ? `${JSON.stringify(specs, null, 2)}\n` : catalogueText(specs, root));
    return 0;
  },
});
