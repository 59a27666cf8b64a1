import { print } from "../../terminal/output.ts";
import { command } from "../command.ts";

export const schema = command({
  name: "schema",
  description: "Print the JSON Schema of spec.json, for editors",
  args: {},
  async run() {
    const { schemaText } = await import("../../spec/schema.ts");
    print(schemaText());
    return 0;
  },
});
