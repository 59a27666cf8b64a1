// The settings that decide how a template's text is read.

export interface SyntaxSettings {
  readonly block_start_string: string;
  readonly block_end_string: string;
  readonly variable_start_string: string;
  readonly variable_end_string: string;
  readonly comment_start_string: string;
  readonly comment_end_string: string;
  readonly trim_blocks: boolean;
  readonly lstrip_blocks: boolean;
  readonly keep_trailing_newline: boolean;
  readonly newline_sequence: string;
}

/** Cookiecutter's defaults, under the names of `jinja2.Environment`'s parameters. */
export const DEFAULT_SETTINGS: SyntaxSettings = {
  block_start_string: "{%",
  block_end_string: "%}",
  variable_start_string: "{{",
  variable_end_string: "}}",
  comment_start_string: "{#",
  comment_end_string: "#}",
  trim_blocks: false,
  lstrip_blocks: false,
  keep_trailing_newline: true,
  newline_sequence: "\n",
};
