import { csv } from './csv.ts';
import type { Format } from './format.ts';
import { pprintWriter } from './pprint-writer.ts';

export const pprint: Format = {
  summary: 'A table whose columns are lined up with spaces. A dash stands for an empty value.',
  separators: { fieldSeparator: ' ' },
  reader: (options, target) => csv.reader({ repeatSeparators: true, ...options }, target),
  writer: pprintWriter,
};
