// Options are plain data, so that they can be copied for a verb's own files and sent to other threads.
// A field that is left out was not given by the user, and takes the format's default.

export interface Separators {
  fieldSeparator: string;
  pairSeparator: string;
  recordSeparator: string;
}

export type Compression = 'gzip' | 'zlib' | 'bzip2' | 'zstd';

/** Where the columns of fixed-width input lie: by their widths, or by the edges of the names in the header. */
export type FixedWidth = { widths: number[] } | { edge: 'left' | 'right'; multiWord: boolean };

export interface InputOptions extends Partial<Separators> {
  format?: string;
  /** A run of field separators counts as one. */
  repeatSeparators?: boolean;
  /** Regular expressions that take the place of the separators. */
  fieldPattern?: string;
  pairPattern?: string;
  implicitHeader?: boolean;
  allowRagged?: boolean;
  lazyQuotes?: boolean;
  /** A repeated key replaces the earlier value, and is not renamed `key_2`. */
  noDedupe?: boolean;
  /** DKVP fields without a key are numbered among themselves, not by position. */
  incrementKeys?: boolean;
  comments?: { prefix: string; pass: boolean };
  trimLeadingSpace?: boolean;
  barred?: boolean;
  fixedWidth?: FixedWidth;
  /** What `--igen` counts, as it was typed. */
  sequence?: { field?: string; start?: string; stop?: string; step?: string };
  compression?: Compression;
  /** A command that each input passes through. It gets the file on standard input, or else by name. */
  prepipe?: { command: string; takesName: boolean };
}

export interface OutputOptions extends Partial<Separators> {
  format?: string;
  headerless?: boolean;
  quoteAll?: boolean;
  /** When the keys change, CSV and TSV start a new table. */
  noAutoUnsparsify?: boolean;
  jsonMultiline?: boolean;
  jsonListWrap?: boolean;
  jsonQuoteAll?: boolean;
  /** Each record is a YAML document, not an item of one list. */
  yamlDocuments?: boolean;
  bars?: 'ascii' | 'unicode';
  alignRight?: boolean;
  alignNumbersRight?: boolean;
  xtabAlignRight?: boolean;
  markdownAligned?: boolean;
  /** How many letters a line of FASTA or FASTQ holds; 0 for all. */
  wrap?: number;
  flattenSeparator?: string;
  noAutoFlatten?: boolean;
  noAutoUnflatten?: boolean;
  /** The terminal codes that start a key and a value, when output is coloured. */
  colors?: { key: string; value: string };
}

export interface IoOptions {
  input: InputOptions;
  output: OutputOptions;
}

export const DEFAULT_FORMAT = 'dkvp';
export const DEFAULT_FLATTEN_SEPARATOR = '.';
