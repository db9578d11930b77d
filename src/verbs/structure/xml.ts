import { limits } from '../../support/limits.ts';
import { onFirstUse } from '../../support/load.ts';
import { inferValue } from '../../values/infer.ts';
import type { ValueMap } from '../../values/value.ts';
import { gather } from './contents.ts';

const library = onFirstUse<typeof import('saxes')>('saxes');

class NotXml extends Error {}

function refuse(): never {
  throw new NotXml();
}

interface Element {
  members: ValueMap;
  text: string;
}

/**
 * A map from the root's name to what it holds, or `undefined` if `text` is no XML document. Attributes are keyed
 * `@name`, and text that stands beside attributes or elements `#text`. The library reads no DTD, so a reference to an
 * entity that one declares is a fault: nothing is expanded or fetched.
 */
export function decodeXml(text: string): ValueMap | undefined {
  const document: Element = { members: new Map(), text: '' };
  const open = [document];
  const addText = (piece: string): void => {
    open[open.length - 1].text += piece;
  };
  const parser = new (library().SaxesParser)({ position: false });
  parser.on('error', refuse);
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ attributes }) => {
    // An element may take two levels: a map in an array.
    if (2 * open.length > limits.dataNesting) refuse();
    const members = Object.entries(attributes).map(([name, value]) => [`@${name}`, inferValue(value)] as const);
    open.push({ members: new Map(members), text: '' });
  });
  parser.on('closetag', ({ name }) => {
    const element = open.pop() as Element;
    const { members } = element;
    const content = inferValue(element.text.trim());
    if (members.size > 0 && content !== '') members.set('#text', content);
    gather(open[open.length - 1].members, name, members.size > 0 ? members : content);
  });
  try {
    parser.write(text.trimStart()).close();
    return document.members;
  } catch (error) {
    if (error instanceof NotXml) return undefined;
    throw error;
  }
}
