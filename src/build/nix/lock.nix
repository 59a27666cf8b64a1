# Reads the text of bun.lock, which has the hash of every tarball that the build needs.
text:
let
  inherit (builtins)
    attrNames
    concatStringsSep
    elemAt
    head
    ;

  # The file is JSON, except for its trailing commas.
  pieces = builtins.split ",[[:space:]]*([]}])" text;
  unwrap = piece: if builtins.isList piece then head piece else piece;
  lock = builtins.fromJSON (concatStringsSep "" (map unwrap pieces));

  # `names` is a place in node_modules: [ "a" "b" ] is the b that is nested in a.
  keyOf = concatStringsSep "/";

  package =
    names:
    let
      entry = lock.packages.${keyOf names};
    in
    {
      inherit names;
      key = keyOf names;
      id = head entry;
      version = head (builtins.match ".+@(.+)" (head entry));
      hash = elemAt entry 3;
      needs = attrNames ((elemAt entry 2).dependencies or { });
      folder = "node_modules/${concatStringsSep "/node_modules/" names}";
    };

  # Finds the nearest package of that name, as an import does.
  resolve =
    parents: name:
    if parents == [ ] || lock.packages ? ${keyOf (parents ++ [ name ])} then
      package (parents ++ [ name ])
    else
      resolve (builtins.genList (elemAt parents) (builtins.length parents - 1)) name;
in
{
  inherit package;

  # What the program imports, directly or not. Development tools are left out.
  dependencies = builtins.genericClosure {
    startSet = map (resolve [ ]) (attrNames lock.workspaces."".dependencies);
    operator = parent: map (resolve parent.names) parent.needs;
  };
}
