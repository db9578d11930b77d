import { codePointLength } from '../../values/text.ts';

/** How many columns of an aligned table `text` takes. */
export const widthOf: (text: string) => number = codePointLength;
