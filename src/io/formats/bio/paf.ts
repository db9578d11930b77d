import { tabularFormat } from './tabular.ts';

const REQUIRED = ['qname', 'qlen', 'qstart', 'qend', 'strand', 'tname', 'tlen', 'tstart', 'tend', 'nmatch', 'alen'];

export const paf = tabularFormat('Pairwise mappings, with the fields qname to mapq, and tags.', {
  name: 'PAF',
  columns: { ...Object.fromEntries(REQUIRED.map((name) => [name, undefined])), mapq: '255' },
  leastWidth: 12,
  textColumns: ['qname'],
  hasTags: true,
  headerMarks: '#',
  allowsLateHeaders: true,
});
