package org.qssc.internal.study;

import java.io.Serializable;

/** Consecutive paths, cut into chunks whose size depends only on the request. */
public record PathRange(long first, long count, int chunkSize) implements Serializable {
  public static PathRange of(long first, long count, long largestChunk) {
    return of(first, count, largestChunk, 32);
  }

  public static PathRange of(long first, long count, long largestChunk, int leastChunks) {
    return new PathRange(
        first, count, (int) Math.max(1, Math.min(largestChunk, count / leastChunks)));
  }

  public long chunks() {
    return (count + chunkSize - 1) / chunkSize;
  }

  public long firstOf(long chunk) {
    return first + chunk * chunkSize;
  }

  public int sizeOf(long chunk) {
    return (int) Math.min(chunkSize, count - chunk * chunkSize);
  }
}
