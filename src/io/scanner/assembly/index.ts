export { scanDelimited } from './delimited';
export { printFraction } from './digits';
export { scanJson } from './json';
export { count } from './shared';
