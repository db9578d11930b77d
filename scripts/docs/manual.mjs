// The manual page, in roff.

/** `\&` keeps a line that starts with a dot from being a request. */
function escaped(text) {
  const names = { '\\': '\\e', '-': '\\-', "'": '\\(aq', '`': '\\(ga', '^': '\\(ha', '~': '\\(ti', '"': '\\(dq' };
  const unicode = (character) => `\\[u${character.codePointAt(0).toString(16).toUpperCase().padStart(4, '0')}]`;
  return text
    .replace(/[\\'`^~"-]|[^\n -~]/gu, (character) => names[character] ?? unicode(character))
    .replace(/^\./gm, '\\&.');
}

const verbatim = (text) => ['.nf', escaped(text), '.fi'];
const heading = (title) => `.SH "${escaped(title.toUpperCase())}"`;

function section(title, entries) {
  return [heading(title), entries.map(({ name, usage_text }) => [`.SS "${escaped(name)}"`, verbatim(usage_text)])];
}

function flagSection(flags) {
  const lines = flags.map(({ name, aliases, arg = '', summary, section: title }, index) => [
    title === flags[index - 1]?.section ? [] : `.SS "${escaped(title)}"`,
    ['.TP', `\\fB${escaped([name, ...aliases].join(', '))}\\fR ${escaped(arg)}`.trimEnd(), escaped(summary)],
  ]);
  return [heading('Flags'), lines];
}

export function manualPage(catalog, description) {
  const lines = [
    `.TH MLR 1 "" "Millrace ${catalog.millrace_version}" "User Commands"`,
    ['.nh', '.ad l', heading('Name'), `mlr, millrace \\- ${escaped(description)}`],
    catalog.guides.map(({ title, text }) => [heading(title), verbatim(text)]),
    flagSection(catalog.flags),
    section('Verbs', catalog.verbs),
    section('Functions', catalog.functions),
    section('Keywords', catalog.keywords),
    section('Subcommands', catalog.subcommands),
  ];
  return `${lines.flat(Number.POSITIVE_INFINITY).join('\n')}\n`;
}
