// Packs and unpacks gzip, with the browser's own streams.

/** @param {BlobPart} data */
export const gzipped = (data) =>
  new Response(new Blob([data]).stream().pipeThrough(new CompressionStream("gzip"))).arrayBuffer();

/**
 * It rejects if they are damaged or cut short, since gzip ends in a checksum.
 * @param {ReadableStream} packed
 */
export const gunzipped = (packed) =>
  new Response(packed.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
