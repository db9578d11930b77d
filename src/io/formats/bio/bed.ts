import { tabularFormat } from './tabular.ts';

export const bed = tabularFormat('Genome intervals, with the fields chrom, chromStart, chromEnd and up to nine more.', {
  name: 'BED',
  columns: {
    chrom: undefined,
    chromStart: undefined,
    chromEnd: undefined,
    name: '.',
    score: '0',
    strand: '.',
    thickStart: undefined,
    thickEnd: undefined,
    itemRgb: '0',
    blockCount: undefined,
    blockSizes: undefined,
    blockStarts: undefined,
  },
  leastWidth: 3,
  allowsSpaces: true,
  headerMarks: '#tb',
  headerPattern: /^(?:#|(?:track|browser)(?:\s|$))/,
  allowsLateHeaders: true,
});
