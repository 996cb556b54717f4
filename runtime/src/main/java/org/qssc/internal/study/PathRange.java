package org.qssc.internal.study;

import java.io.Serializable;

/** Consecutive paths, cut into chunks whose size depends only on the request. */
record PathRange(long first, long count, int chunkSize) implements Serializable {
  static PathRange of(long first, long count, long largestChunk) {
    return new PathRange(first, count, (int) Math.max(1, Math.min(largestChunk, count / 32)));
  }

  long chunks() {
    return (count + chunkSize - 1) / chunkSize;
  }

  long firstOf(long chunk) {
    return first + chunk * chunkSize;
  }

  int sizeOf(long chunk) {
    return (int) Math.min(chunkSize, count - chunk * chunkSize);
  }
}
