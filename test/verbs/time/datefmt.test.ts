import { describe, expect, test } from 'vitest';
import { failure, mlr, run } from '../../harness.ts';

const column = (...values: string[]) => `t\n${values.join('\n')}\n`;
const datefmt = async (flags: string, ...values: string[]) =>
  (await mlr(`--tsv datefmt -f t ${flags}`, column(...values))).split('\n').slice(1, -1);

describe('spellings', () => {
  test.each([
    '2024-10-22T17:05:00Z',
    '2024-10-22t17:05z',
    '2024-10-22 17:05:00',
    '2024-10-22T19:05:00+02:00',
    '2024-10-22T19:05:00+02:00[Europe/Oslo]',
    '2024-10-22 22:35:00 +0530 IST',
    '2024-10-22 14:05-03',
    '2024.10.22 17:05',
    '20241022T170500Z',
    '20241022170500',
    '22/10/2024 17:05',
    '10/22/24 5:05 pm',
    '10/22/2024, 5:05:00\u202fPM',
    'Tue 10/22/2024 17:05',
    '22/Oct/2024:10:05:00 -0700',
    '22-OCT-24 05:05:00 P.M.',
    'Tue, 22 Oct 2024 13:05:00 EDT',
    'Tue Oct 22 17:05:00 UTC 2024',
    'Tue Oct 22 2024 19:05:00 GMT+0200 (Central European Summer Time)',
    'Tuesday, October 22nd, 2024 at 5:05 PM',
    '17:05 Oct 22 2024',
    '  22 October 2024   19:05 CEST ',
    '1729616700',
  ])('%s', async (text) => {
    expect(await datefmt('', text)).toEqual(['2024-10-22T17:05:00Z']);
  });

  test.each(['2024-9-3', '20240903', 'Sept. 3, 2024', '3rd of September 2024', '03Sep2024', '2024 Sep 3'])(
    '%s has no time',
    async (text) => {
      expect(await datefmt('--from-tz Asia/Tokyo --to-tz America/Lima', text)).toEqual(['2024-09-03']);
    },
  );

  test('noon, midnight and fractions', async () => {
    expect(
      await datefmt('', 'Jan 2 2024 12 AM', 'Jan 2 2024 12pm', '2024-01-02 03:04:05,120', '1729616700000000007'),
    ).toEqual([
      '2024-01-02T00:00:00Z',
      '2024-01-02T12:00:00Z',
      '2024-01-02T03:04:05.120Z',
      '2024-10-22T17:05:00.000000007Z',
    ]);
  });

  test('what is no date stays, with one note', async () => {
    const values = [
      'n/a',
      '',
      '2023-02-29',
      '13/13/2024',
      '42',
      '1.2.3',
      'Jan 2 10:00:00',
      '2024-01-02 25:00',
      '2024-01-02 10:00 XYT',
    ];
    const input = values.map((value) => `t=${value}\n`).join('');
    const { status, stdout, stderr } = await run('datefmt -f t', input);
    expect([status, stdout]).toEqual([0, input]);
    expect(stderr).toMatch(/^mlr: note: datefmt: \(stdin\), record 1: "n\/a" in field "t"[^\n]*\n$/);
  });
});

test('-f takes a SPEC, and refuses a name that no record has', async () => {
  const input = 'a_at=20240102,b=20240103,c=20240104\n';
  expect(await mlr('datefmt -f /_at$/,-1', input)).toBe('a_at=2024-01-02,b=20240103,c=2024-01-04\n');
  expect(await failure('datefmt -f when', input)).toContain('no field "when"');
});

describe('day or month first', () => {
  test('a later value settles earlier ones, and records keep their order', async () => {
    expect(await datefmt('', '03/04/2024', '2020-01-01', '25/04/2024', '01/02/2024')).toEqual([
      '2024-04-03',
      '2020-01-01',
      '2024-04-25',
      '2024-02-01',
    ]);
  });

  test('each field has its own order, and no value is rewritten twice', async () => {
    const input = 'a,b\n13/01/2024,01/02/2024\n01/02/2024,01/13/2024\n';
    expect(await mlr('--csv datefmt -f a,b,a --format %m/%d/%Y', input)).toBe(
      'a,b\n01/13/2024,01/02/2024\n02/01/2024,01/13/2024\n',
    );
  });

  test('a value that reads the same both ways needs no settling', async () => {
    expect(await datefmt('', '05/05/2024')).toEqual(['2024-05-05']);
  });

  test('flags settle it', async () => {
    expect(await datefmt('--dmy', '03/04/2024', '2024-03-04')).toEqual(['2024-04-03', '2024-03-04']);
    expect(await datefmt('--mdy', '03/04/2024', '25/04/2024')).toEqual(['2024-03-04', '25/04/2024']);
  });

  test('it is an error if nothing does', async () => {
    expect(await failure('--tsv datefmt -f t', column('2024-01-01', '03/04/2024'))).toMatch(
      /"03\/04\/2024" \(\(stdin\), record 2\).*--dmy or --mdy/,
    );
  });

  test('a field of both kinds is an error only beside a doubtful value', async () => {
    expect(await datefmt('', '13/01/2024', '01/14/2024')).toEqual(['2024-01-13', '2024-01-14']);
    expect(await failure('--tsv datefmt -f t', column('03/04/2024', '13/01/2024', '01/14/2024'))).toMatch(
      /"13\/01\/2024".* day first .*"01\/14\/2024".* month first/,
    );
  });
});

describe('zones and steps', () => {
  test('an offset in the value wins over --from-tz', async () => {
    expect(
      await datefmt('--from-tz Asia/Shanghai --to-tz America/St_Johns', '2024-01-15 12:00', '2024-01-15 12:00Z'),
    ).toEqual(['2024-01-15T00:30:00-03:30', '2024-01-15T08:30:00-03:30']);
  });

  test('the abbreviations of --from-tz are known', async () => {
    expect(await datefmt('--from-tz Europe/London', '2024-07-15 12:00 BST')).toEqual(['2024-07-15T11:00:00Z']);
  });

  test('--format shows a bare date as midnight in --to-tz', async () => {
    expect(await datefmt('--to-tz Asia/Tokyo --format %FT%R%z', '2024-07-15')).toEqual(['2024-07-15T00:00+0900']);
  });

  test.each([
    ['30s', '2024-08-15T13:47:30Z'],
    ['15m', '2024-08-15T13:45:00Z'],
    ['6h', '2024-08-15T12:00:00Z'],
    ['1d', '2024-08-15T00:00:00Z'],
    ['1w', '2024-08-12T00:00:00Z'],
    ['3mo', '2024-07-01T00:00:00Z'],
    ['10y', '2020-01-01T00:00:00Z'],
  ])('--floor %s', async (step, expected) => {
    expect(await datefmt(`--floor ${step}`, '2024-08-15 13:47:59.9')).toEqual([expected]);
  });

  test('--floor follows the clocks through their changes', async () => {
    expect(await datefmt('--to-tz Europe/Oslo --floor 1h', '2023-10-29T00:30Z', '2023-10-29T01:30Z')).toEqual([
      '2023-10-29T02:00:00+02:00',
      '2023-10-29T02:00:00+01:00',
    ]);
    expect(await datefmt('--to-tz Europe/Oslo --floor 1d', '2023-10-29T12:00Z')).toEqual(['2023-10-29T00:00:00+02:00']);
    expect(await datefmt('--to-tz America/Sao_Paulo --floor 1d', '2016-10-16T15:00Z', '2016-10-16')).toEqual([
      '2016-10-16T01:00:00-02:00',
      '2016-10-16',
    ]);
  });

  test.each([
    ['--to-tz Mars/Olympus', 'no time zone "Mars/Olympus"'],
    ['--floor 0m', '--floor takes'],
    ['--format %Q', 'unknown % code'],
  ])('%s is refused', async (flags, message) => {
    expect(await failure(`datefmt -f t ${flags}`)).toContain(message);
  });
});

test('a zone may be an offset, or the local one', async () => {
  expect(await datefmt('--from-tz -03 --to-tz +05:30', '2024-01-02 10:00')).toEqual(['2024-01-02T18:30:00+05:30']);
  expect(await mlr('datefmt -f t --from-tz local', 't=2024-01-02 10:00\n', { TZ: 'Asia/Tokyo' })).toBe(
    't=2024-01-02T01:00:00Z\n',
  );
  expect(await failure('datefmt -f t --to-tz +25:00')).toContain('no time zone');
});
