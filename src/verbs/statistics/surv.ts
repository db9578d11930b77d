import { fieldsNamed } from '../../record/field.ts';
import { Rec } from '../../record/record.ts';
import { float, toDouble } from '../../values/value.ts';
import { defineVerb } from '../define.ts';
import { option } from '../options.ts';
import { numberReader } from './numbers.ts';

export const surv = defineVerb({
  name: 'surv',
  summary: 'Estimate the share that survives each time, by the method of Kaplan and Meier.',
  details: 'The curve has a point for each time with an event, and one for the last time.',
  options: {
    duration: option.text('-d', 'The field that says how long each subject was watched.', {
      required: true,
      argument: 'FIELD',
    }),
    status: option.text('-s', 'The field that is 1 if the event then happened, and 0 if not.', {
      required: true,
      argument: 'FIELD',
    }),
  },
  examples: [`mlr --c2p put '$ended = $filled == "true" ? 1 : 0' then surv -d y -s ended examples/shapes.csv`],
  flow: 'summarizing',
  create({ duration, status }, next, context) {
    const [durationField, statusField] = fieldsNamed([duration, status]);
    const numberIn = numberReader('surv', context);
    const times = new Map<number, { events: number; leavers: number }>();
    let atRisk = 0;
    return {
      push(record) {
        const time = numberIn(record, durationField);
        const event = numberIn(record, statusField);
        if (time === undefined || event === undefined) return;
        const counts = times.get(toDouble(time)) ?? { events: 0, leavers: 0 };
        times.set(toDouble(time), counts);
        if (toDouble(event) !== 0) counts.events++;
        counts.leavers++;
        atRisk++;
      },
      end() {
        let survival = 1;
        for (const [time, { events, leavers }] of [...times].sort(([a], [b]) => a - b)) {
          survival *= 1 - events / atRisk;
          atRisk -= leavers;
          if (events > 0 || atRisk === 0)
            next.push(new Rec().set('time', float(time)).set('survival', float(survival)));
        }
      },
    };
  },
});
