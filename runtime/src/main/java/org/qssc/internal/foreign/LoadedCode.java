package org.qssc.internal.foreign;

import java.io.File;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.qssc.CancelledException;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.Sources;

/**
 * A private copy of a model's library, so that paths on other threads cannot touch its variables.
 */
public final class LoadedCode {
  private static final Cleaner CLEANER = Cleaner.create();
  private static final Set<LoadedCode> OPEN = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> OPEN.forEach(LoadedCode::discard)));
  }

  private record Held(long pointer, int destructor) {}

  public final boolean keepsState;
  private final Path folder;
  private final ByteBuffer message = ByteBuffer.allocateDirect(Bridge.MESSAGE_BYTES);
  private final long messageAt;

  /** A destructor's one argument: where it is, and its value. */
  private final ByteBuffer slots =
      ByteBuffer.allocateDirect(2 * Long.BYTES).order(ByteOrder.nativeOrder());

  private final List<Held> objects = new ArrayList<>();
  private long library;
  private long entry;

  /** It is unloaded when its owner is gone, or when the process ends. */
  public LoadedCode(BuiltCode code, CallMemory owner, int site) {
    if (!code.platform().equals(BuiltCode.THIS_PLATFORM)) {
      throw new Fault(
          site,
          "this C code was built for "
              + code.platform()
              + ", and here is "
              + BuiltCode.THIS_PLATFORM
              + "; compile the model here");
    }
    keepsState = code.keepsState();
    try {
      folder = Files.createTempDirectory("qssc-c");
      OPEN.add(this);
      CLEANER.register(owner, this::discard);
      for (Map.Entry<String, byte[]> file : code.files().entrySet()) {
        Files.write(folder.resolve(file.getKey()), file.getValue());
      }
      // The copy that serves as the bridge is never unloaded, and so could never start afresh.
      Bridge.load(Files.copy(folder.resolve(BuiltCode.MAIN), folder.resolve("bridge.so")));
    } catch (IOException | UnsatisfiedLinkError e) {
      throw cannotLoad(String.valueOf(e.getMessage()), site);
    }
    messageAt = Bridge.address(message);
    open(site);
  }

  private static Fault cannotLoad(String reason, int site) {
    return new Fault(
        site,
        "cannot load the C code: "
            + reason
            + ". Install the libraries that it names; the folder java.io.tmpdir must allow programs");
  }

  private void open(int site) {
    byte[] path = (folder.resolve(BuiltCode.MAIN) + "\0").getBytes(StandardCharsets.UTF_8);
    message.put(0, path);
    library = Bridge.open(messageAt);
    String reason = takeMessage();
    if (library == 0) {
      throw cannotLoad(reason, site);
    }
    entry = Bridge.entry(library);
  }

  /** Returns whether it succeeded. */
  public synchronized boolean call(int function, long arguments) {
    if (library == 0) {
      throw new CancelledException("the process is ending");
    }
    return Bridge.call(entry, function, arguments, messageAt) == 0;
  }

  /** What the last call has printed, or its error. */
  public String takeMessage() {
    int length = 0;
    while (message.get(length) != 0) {
      length++;
    }
    if (length == 0) {
      return "";
    }
    byte[] bytes = new byte[length];
    message.get(0, bytes).put(0, (byte) 0);
    return new String(bytes, StandardCharsets.UTF_8).strip();
  }

  /** Returns an external object's number, from 1. A destructor of −1 is none. */
  public synchronized int hold(long pointer, int destructor) {
    objects.add(new Held(pointer, destructor));
    return objects.size();
  }

  public long pointer(int object) {
    return object == 0 ? 0 : objects.get(object - 1).pointer;
  }

  /** Destroys the objects, and gives the static variables their first values. */
  public synchronized void restart() {
    destroyObjects();
    if (keepsState) {
      Bridge.close(library);
      open(Sources.NOWHERE);
    }
  }

  public synchronized void destroyObjects() {
    while (!objects.isEmpty()) {
      Held object = objects.remove(objects.size() - 1);
      slots.putLong(0, Bridge.address(slots) + Long.BYTES).putLong(Long.BYTES, object.pointer);
      if (object.destructor >= 0) {
        call(object.destructor, Bridge.address(slots));
        takeMessage();
      }
    }
  }

  private synchronized void discard() {
    if (library != 0) {
      destroyObjects();
      Bridge.close(library);
      library = 0;
    }
    OPEN.remove(this);
    File[] files = folder.toFile().listFiles();
    for (File file : files == null ? new File[0] : files) {
      file.delete();
    }
    folder.toFile().delete();
  }

  public boolean hasObjects() {
    return !objects.isEmpty();
  }
}
