// Makes random expressions. Most have the right types, so that most have a value.
const list = (text) => text.trim().split(/\s*¦\s*/);

const LEAVES = {
  text: list(String.raw`s ¦ cookiecutter.name ¦ '' ¦ ' ' ¦ 'a' ¦ 'l' ¦ '-' ¦ ', ' ¦ "it's" ¦ 'a"b\'c' ¦ ' a  b\tc\n' ¦
    'x\r\ny\n\nz' ¦ 'ßtraße ǆ' ¦ 'ΟΔΟΣ Σ' ¦ '😀é😀' ¦ '<b>A & B</b>' ¦ '42' ¦ ' -1_0 ' ¦ '3.70' ¦ '0x1F' ¦ '1e3' ¦ 'aaa' ¦
    'foo_bar-baz qux' ¦ 'one two-three four--five, six' ¦ '\x00\x1c\xa0\u2028\uffff' ¦ 'www.a.org (x@y.io)' ¦ 'İi'`),
  int: list("0 ¦ 1 ¦ 2 ¦ 3 ¦ -1 ¦ -2 ¦ 5 ¦ 10 ¦ n ¦ true"),
  number:
    list(`f ¦ n ¦ big ¦ 0 ¦ 0.0 ¦ -0.0 ¦ 0.1 ¦ 0.5 ¦ 1.5 ¦ -2.5 ¦ 2.675 ¦ 1e16 ¦ 1e-5 ¦ 1e22 ¦ 999.9995 ¦
    1234567 ¦ -255 ¦ 9007199254740993 ¦ 5e-324 ¦ 1.7e308 ¦ 0.00012345 ¦ 100.0`),
  list: list(
    "xs ¦ words ¦ [] ¦ [1, 1.0, true] ¦ cookiecutter.tags ¦ [[2, 1], [1, 3]] ¦ ['b', 'B', 'a']",
  ),
  dict: list("d ¦ {} ¦ cookiecutter.nested ¦ {1: 'a', 2.5: none} ¦ people[2] ¦ {'k': [s]}"),
  any: list(
    "none ¦ false ¦ missing ¦ d.missing ¦ () ¦ (1,) ¦ people ¦ cookiecutter ¦ (1 if false)",
  ),
};

/** `$kind` stands for another expression. */
const FORMS = {
  text: list(`$any ~ $any ¦ $text + $text ¦ $text * $int ¦ $text[$int] ¦ $text[$int:$int] ¦ $text[::$int] ¦
    $text[$int:] ¦ $text.upper() ¦ $text.lower() ¦ $text.title() ¦ $text.capitalize() ¦ $text.swapcase() ¦
    $text.casefold() ¦ $text.strip() ¦ $text.lstrip($text) ¦ $text.rstrip($text) ¦ $text.zfill($int) ¦
    $text.center($int, '*') ¦ $text.ljust($int) ¦ $text.rjust($int, '😀') ¦ $text.expandtabs($int) ¦
    $text.replace($text, $text) ¦ $text.replace($text, $text, $int) ¦ $text.join($list) ¦
    $text.removeprefix($text) ¦ $text.removesuffix($text) ¦ $text.encode('ascii', 'ignore').decode() ¦
    $text.translate(''.maketrans('al', 'AL', 'o')) ¦ $any|string ¦ $any|upper ¦ $any|lower ¦ $any|title ¦
    $any|capitalize ¦ $any|trim ¦ $text|trim($text) ¦ $text|center($int) ¦ $any|replace($any, $any) ¦
    $text|indent ¦ $text|indent($int, $bool, $bool) ¦ $text|indent($text) ¦ $text|truncate(5, $bool, '~', $int) ¦
    $text|wordwrap($int) ¦ $text|wordwrap($int + 3, $bool, '|', $bool) ¦ $list|join($text) ¦ $any|e ¦
    $any|safe ¦ $any|forceescape ¦ $text|striptags ¦ $any|urlencode ¦ $text|urlize ¦ $any|tojson ¦
    $any|tojson($int) ¦ $any|jsonify ¦ $any|pprint ¦ ($list * 9)|pprint ¦ {'k': $text * 9, 'a': [$dict] * 3}|pprint ¦
    $dict|xmlattr ¦ $number|filesizeformat($bool) ¦ $text|reverse ¦ $text|first ¦ $text|last ¦
    '%s|%r' % ($any, $any) ¦ '$percent' % $number ¦ '$percent' % $any ¦ '%(b)s %%' % $dict ¦ $text % $any ¦
    '$percent'|format($number) ¦ '{:$spec}'.format($number) ¦ '{:$spec}'.format($number) ¦ '{:$spec}'.format($any) ¦
    '{1!r} {0[0]} {k:>{w}}'.format($any, $any, k=$text, w=$int)`),
  int: list(`$int + $int ¦ $int - $int ¦ $int // $int ¦ $int % $int ¦ $any|length ¦ $text|wordcount ¦
    $text.find($text) ¦ $text.rfind($text, $int) ¦ $text.index($text, $int, $int) ¦ $text.count($text) ¦
    $text.count($text, $int, $int) ¦ $list.count($any) ¦ $list.index($any)`),
  number: list(`$number + $number ¦ $number - $number ¦ $number * $number ¦ $number / $number ¦
    $number // $number ¦ $number % $number ¦ $number ** $int ¦ -$number ¦ $number|abs ¦ $any|int ¦ $any|float ¦
    $text|int($int, 16) ¦ $text|int(base=0) ¦ $number|round ¦ $number|round($int) ¦ $number|round($int, 'ceil') ¦
    $number|round($int, 'floor') ¦ $list|sum ¦ $int`),
  bool: list(`$any == $any ¦ $any != $any ¦ $number < $number <= $number ¦ $text > $text ¦ $list >= $list ¦
    $any in $any ¦ $text not in $text ¦ not $any ¦ $any is $test ¦ $any is not $test ¦ $number is divisibleby $int ¦
    $text.startswith($text) ¦ $text.endswith(($text, $text), $int) ¦ $text.$is() ¦ true ¦ false`),
  list: list(`[$any, $any] ¦ $list + $list ¦ $list * $int ¦ $list[$int:$int] ¦ $list[$int::$int] ¦ $any|list ¦
    $text.split() ¦ $text.split($text) ¦ $text.split(none, $int) ¦ $text.rsplit(none, $int) ¦
    $text.rsplit($text, $int) ¦ $text.splitlines($bool) ¦ $text.partition($text) ¦ $text.rpartition($text) ¦
    $list|sort ¦ $list|sort($bool, $bool) ¦ $any|reverse|list ¦ $list|unique|list ¦ $list|batch($int, $any)|list ¦
    $list|slice($int, $any)|list ¦ $list|map('string')|list ¦ $list|select|list ¦ $list|reject('$test')|list ¦
    $list|select('gt', $any)|list ¦ $list|map(attribute=$int, default=$any)|list ¦ $list|groupby($int) ¦
    $dict|dictsort($bool, 'value') ¦ $dict|dictsort ¦ $dict|items|list ¦ $dict.keys() ¦ $dict.values() ¦ $dict.items() ¦
    range($int) ¦ range($int, $int, $int) ¦ ($any, $any)`),
  dict: list(
    "{$any: $any, $text: $any} ¦ dict($dict, k=$any) ¦ dict($list) ¦ $dict.copy() ¦ $dict.fromkeys($list)",
  ),
  any: list(`$text ¦ $text ¦ $number ¦ $number ¦ $list ¦ $list ¦ $dict ¦ $bool ¦ $any and $any ¦ $any or $any ¦
    $any if $any else $any ¦ $any|default($any) ¦ $any|d($any, true) ¦ $any[$any] ¦ $list[$int] ¦ $list|min ¦
    $list|max ¦ $any|first ¦ $any|last ¦ $dict.get($any) ¦ $dict.pop($text, $any) ¦ $dict.setdefault($text, $int) ¦
    [xs.append($int), xs.pop($int), xs] ¦ [d.update($dict), d] ¦ [words.insert($int, $text), words]`),
};

const WORDS = {
  test: list(`defined ¦ undefined ¦ none ¦ boolean ¦ integer ¦ float ¦ number ¦ string ¦ mapping ¦ iterable ¦
    sequence ¦ callable ¦ odd ¦ even ¦ lower ¦ upper ¦ escaped ¦ true ¦ false ¦ filter`),
  is: list(`isalnum ¦ isalpha ¦ isascii ¦ isdecimal ¦ isdigit ¦ isidentifier ¦ islower ¦ isnumeric ¦
    isprintable ¦ isspace ¦ istitle ¦ isupper`),
};

export function expressionMaker({ below, pick, some }) {
  const maybe = (choices) => (below(3) === 0 ? pick(choices) : "");
  const size = () => maybe(["1", "8", "13"]) + maybe([".0", ".1", ".3", ".17"]);
  const special = {
    percent: () => `%${some(2, () => pick("-+ #0")).join("")}${size()}${pick("sdrxXoeEfgGia")}`,
    spec: () =>
      [["<", ">", "^", "=", "*^", "0="], "+- ", "z#", "0", ["7", "12"], ",_", [".0", ".2", ".9"]]
        .map(maybe)
        .join("") + pick(["", "", "", ..."deffgGsxbn%"]),
    test: () => pick(WORDS.test),
    is: () => pick(WORDS.is),
  };
  const make = (kind, depth) => {
    if (special[kind]) return special[kind]();
    if (below(25) === 0) return make("any", depth - 1);
    if (depth <= 0 || below(6) === 0) {
      if (kind === "bool") return pick(["true", "false"]);
      const leaf = pick(LEAVES[kind === "any" ? pick(Object.keys(LEAVES)) : kind]);
      return leaf.startsWith("-") ? `(${leaf})` : leaf;
    }
    const form = pick(FORMS[kind]);
    const inner = /^\$\w+$/.test(form) ? depth : depth - 1;
    const text = form.replace(/\$([a-z]+)/g, (_, part) => make(part, inner));
    // Leaving out the parentheses now and then tests precedence.
    return below(10) === 0 ? text : `(${text})`;
  };
  return () => make("any", 1 + below(3));
}
