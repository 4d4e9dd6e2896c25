import { Listing } from './Listing.js';
import type { Transport } from './Transport.js';
import { unlessUnreadable, UpstreamError } from './UpstreamError.js';
import { isObject, requiredText, textOf, textsOf } from './wire.js';

export interface Environment {
  readonly key: string;
  readonly tags: readonly string[];
  readonly critical: boolean;
}

/**
 * What a role's statements can ask of projects, environments and flags. Undefined is for whatever cannot be read.
 * These replies hold SDK keys, so only the named fields are kept, and an error, which may quote a reply, is dropped.
 */
export class ProjectDirectory {
  constructor(private readonly transport: Transport) {}

  projectTags(project: string): Promise<readonly string[] | undefined> {
    return unlessUnreadable(() =>
      this.transport.get('/projects/{key}', `/projects/${segment(project)}`, readTags),
    );
  }

  environments(project: string): Promise<readonly Environment[] | undefined> {
    return unlessUnreadable(() =>
      new Listing<Environment>(this.transport, {
        route: '/projects/{key}/environments',
        path: `/projects/${segment(project)}/environments`,
        maxPageSize: 100,
        read: (items) =>
          items.map((item) => ({
            key: requiredText(item, 'key', 'an environment'),
            tags: textsOf(item.tags),
            critical: item.critical === true,
          })),
        identify: ({ key }) => key,
      }).all(),
    );
  }

  flagTags(project: string, flag: string): Promise<readonly string[] | undefined> {
    return unlessUnreadable(() =>
      this.transport.get('/flags/{project}/{key}', `/flags/${segment(project)}/${segment(flag)}`, readTags),
    );
  }
}

/** A reply without a key is something else, and must not pass for a resource that has no tags. */
function readTags(json: unknown): readonly string[] | undefined {
  return isObject(json) && textOf(json.key) !== null ? textsOf(json.tags) : undefined;
}

/** Dots alone would lead to another route, however they are escaped. */
function segment(key: string): string {
  if (/^\.*$/.test(key)) throw UpstreamError.unreadable('no path can carry this key');
  return encodeURIComponent(key.toWellFormed());
}
