export { scanDelimited } from './delimited';
export { scanJson } from './json';
export { count } from './shared';
