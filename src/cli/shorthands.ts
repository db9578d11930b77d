/** First words that stand for a subcommand. */
export const SHORTHANDS: Readonly<Record<string, string>> = {
  '-h': 'help',
  '--help': 'help',
  '--usage': 'help',
  '--version': 'version --short',
  '-g': 'help flags',
  '-l': 'help list-verbs',
  '-L': 'help usage-verbs',
  '-f': 'help list-functions',
  '-F': 'help usage-functions',
  '-k': 'help list-keywords',
  '-K': 'help usage-keywords',
  '--list-colors': 'help list-color-codes',
  '--list-color-codes': 'help list-color-codes',
  '--list-color-names': 'help list-color-names',
  'aux-list': 'help subcommands',
};
