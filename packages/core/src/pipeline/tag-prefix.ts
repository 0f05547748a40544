// Apart from the tag's schema, whose library is too large for the player.

export const TAG_PREFIX = "rescale:";

/** The tag in a container's comment, as JSON. Undefined for any other comment. */
export function tagJsonIn(comment: string | undefined): string | undefined {
  return comment?.startsWith(`${TAG_PREFIX}{`) ? comment.slice(TAG_PREFIX.length) : undefined;
}
