import { tabularFormat } from './tabular.ts';

export const sam = tabularFormat('Sequence alignments, with the fields QNAME to QUAL, and tags.', {
  name: 'SAM',
  columns: {
    QNAME: undefined,
    FLAG: '0',
    RNAME: '*',
    POS: '0',
    MAPQ: '255',
    CIGAR: '*',
    RNEXT: '*',
    PNEXT: '0',
    TLEN: '0',
    SEQ: '*',
    QUAL: '*',
  },
  leastWidth: 11,
  textColumns: ['QNAME', 'QUAL'],
  hasTags: true,
  headerMarks: '@',
});
