// Cookiecutter's extensions. The expected texts are what cookiecutter 2.7.1 gives.
import { expect, test } from "bun:test";
import { environment, outcome, render } from "./support.ts";

const SLUGS = [
  ["'It\\'s a Héllo,  World!'|slugify", "it-s-a-hello-world"],
  ["'Łódź Straße – 1,000 € 😀'|slugify", "lodz-strasse-1000-eur"],
  ["'Компьютер Ψυχή'|slugify", "kompiuter-psukhe"],
  ["'a &amp; &#381;b &#xe9;'|slugify", "a-z-b-e"],
  ["'My_App v2'|slugify(separator='_', lowercase=false)", "My_App_v2"],
  ["'one two three go'|slugify(max_length=10)", "one-two-th"],
  ["'one two three go'|slugify(max_length=10, word_boundary=true)", "one-two-go"],
  ["'one two three go'|slugify(max_length=10, word_boundary=true, save_order=true)", "one-two"],
  ["'The 10 | 20%'|slugify(stopwords=['THE'], replacements=[['|', 'or']])", "10-or-20"],
  ["'__a.b c__'|slugify(regex_pattern='[^-a-z0-9_]+')", "__a-b-c__"],
  ["'影師 é'|slugify(allow_unicode=true)", "影師-é"],
];

test.each(SLUGS)("%s", (expression, slug) => {
  expect(render(`{{ ${expression} }}`)).toBe(slug);
});

test.each([
  ["'影師'|slugify", 'does not know how cookiecutter spells "影"'],
  ["s|slugify(regex_pattern='(a+)+$')", "other than one character class is not supported"],
  ["n|slugify", "expected a string, but got int"],
])("%s is refused", (expression, message) => {
  expect(outcome(`{{ ${expression} }}`).error).toContain(message);
});

const now = new Date("2024-03-30T23:05:09.120Z");

const TIMES = [
  ["'utc'", "2024-03-30"],
  [
    "'utc', '%c|%j %U %W %G-%V %u|%-m %e %I%p %f %z %Z %%'",
    "Sat Mar 30 23:05:09 2024|090 12 13 2024-13 6|3 30 11PM 120000 +0000 UTC %",
  ],
  ["'Europe/Berlin', '%A %d %B %H:%M %z %Z'", "Sunday 31 March 00:05 +0100 CET"],
  ["'+05:30', '%F %T'", "2024-03-31 04:35:09"],
  ["'utc' - 'months=1'", "2024-02-29"],
  ["'utc' + 'years=1, weeks=2, hours=1.5', '%F %R'", "2025-04-14 00:35"],
  ["'Europe/Berlin' + 'hours=2', '%R %Z'", "03:05 CEST"],
  ["'Europe/Berlin' + 'hours=4', '%R'", "04:05"],
];

test.each(TIMES)("now %s", (parameters, text) => {
  expect(render(`{% now ${parameters} %}`, { now })).toBe(text);
});

test.each([
  ["'Mars/Olympus'", "unknown time zone"],
  ["'utc' + 'day=1'", "unknown unit of time"],
  ["'utc' + 'days'", "is not an offset"],
  ["'utc' + 'years=9000'", "is not supported"],
  ["'utc' + 'days=1e12'", "is not supported"],
  ["'utc', '%Q'", "is not supported"],
  ["'Asia/Tokyo', '%Z'", "is not supported"],
])("now %s is refused", (parameters, message) => {
  expect(outcome(`{% now ${parameters} %}`, { now }).error).toContain(message);
});

test.each([
  ["uuid4()", /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/],
  ["random_ascii_string(40)", /^[a-zA-Z]{40}$/],
  ["random_ascii_string(400, punctuation=true)", /^(?=.*[^a-zA-Z])[!-/:-~]{400}$/],
  ["range(10**15)|random", /^\d+$/],
  ["lipsum(2)", /^<p>[A-Z][\w .]+\.<\/p>\n<p>[A-Z][\w .]+\.<\/p>$/],
  ["lipsum(1, false, 30, 31)", /^(\S+ ){29}\w+\.$/],
])("%s is random, and says so", (expression, shape) => {
  const jinja = environment();
  jinja.render(`{% if false %}{{ ${expression} }}{% endif %}`, "f", {});
  expect(jinja.usedRandom).toBe(false);
  const [first, second] = [1, 2].map(() => jinja.render(`{{ ${expression} }}`, "f", {}));
  expect(first).toMatch(shape);
  expect(second).not.toBe(first);
  expect(jinja.usedRandom).toBe(true);
});
