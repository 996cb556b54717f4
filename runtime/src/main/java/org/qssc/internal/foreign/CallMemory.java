package org.qssc.internal.foreign;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** The arguments of a call as C sees them: a pointer to each, and then their elements. */
public final class CallMemory {
  private ByteBuffer memory = ByteBuffer.allocateDirect(1024).order(ByteOrder.nativeOrder());
  private long base;
  private int used;

  /** Makes room for so many arguments, and for their elements and texts in bytes. */
  public void begin(int count, long bytes) {
    long needed = (long) Long.BYTES * 2 * count + bytes;
    if (needed > memory.capacity()) {
      memory = ByteBuffer.allocateDirect(Math.toIntExact(needed)).order(ByteOrder.nativeOrder());
      base = 0;
    }
    base = base == 0 ? Bridge.address(memory) : base;
    used = Long.BYTES * count;
  }

  /** Returns where an argument's elements lie in the memory. */
  public int place(int argument, int bytes) {
    int at = (used + Long.BYTES - 1) & -Long.BYTES;
    memory.putLong(Long.BYTES * argument, base + at);
    used = at + bytes;
    return at;
  }

  /** Returns its address. */
  public long text(byte[] bytes) {
    memory.put(used, bytes).put(used + bytes.length, (byte) 0);
    used += bytes.length + 1;
    return base + used - bytes.length - 1;
  }

  public static String textAt(long address) {
    ByteBuffer copy = ByteBuffer.allocateDirect(Bridge.copy(address, 0, 0));
    byte[] bytes = new byte[Bridge.copy(address, Bridge.address(copy), copy.capacity())];
    copy.get(bytes);
    return new String(bytes, StandardCharsets.UTF_8);
  }

  public ByteBuffer memory() {
    return memory;
  }

  public long address() {
    return base;
  }
}
