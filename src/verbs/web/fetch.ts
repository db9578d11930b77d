import { defineVerb } from '../define.ts';
import { Fetching } from './fetching.ts';
import { check, options } from './options.ts';
import { requestMaker } from './requests.ts';

export const fetch = defineVerb({
  name: 'fetch',
  summary: 'Make an HTTP request for each record, and add the reply to it.',
  details:
    'A JSON reply is parsed. Requests run several at a time, and records keep their order. A record whose request ' +
    'fails is kept, with the reason. A TIME is in seconds, or like 5m, 2h or 7d. docs/fetch.md tells more.',
  options,
  examples: [
    "mlr --c2p head -n 2 then cut -f id,color then fetch --dry-run --url 'https://example.com/colors/{color}' examples/shapes.csv",
    'mlr --c2p head -n 2 then cut -f x,y then fetch --dry-run --url https://example.com/points --json x,y examples/shapes.csv',
  ],
  flow: 'streaming',
  check,
  async create(given, next, context) {
    const compiled = async (text: string | undefined, flag: string) =>
      text === undefined ? undefined : (await import('./expression.ts')).compileExpression(text, flag, context);
    const requestFor = requestMaker(given, await compiled(given.body, '--body'));
    return new Fetching(given, requestFor, await compiled(given.pick, '--pick'), next, context);
  },
});
