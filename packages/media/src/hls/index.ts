export { hasVideo, type Master, type Piece, parseMaster, parseMedia, type Variant, withSidecar } from "./playlists.ts";
export { startOfSegments, type WriteFile } from "./segments.ts";
export { writeHls } from "./write.ts";
