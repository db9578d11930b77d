import manifest from '../../package.json' with { type: 'json' };

/** The release of Miller whose behaviour is matched. */
export const MILLER_VERSION = '6.21.0';
export const MILLRACE_VERSION: string = manifest.version;
