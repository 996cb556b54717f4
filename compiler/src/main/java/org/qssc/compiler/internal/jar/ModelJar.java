package org.qssc.compiler.internal.jar;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.qssc.SettingException;
import org.qssc.compiler.internal.emit.jvm.ModelClasses;
import org.qssc.internal.output.SafeFile;
import org.qssc.internal.util.TextFile;

/** Packs a model's classes with all that they can reach. The same input gives the same bytes. */
public final class ModelJar {
  private static final LocalDateTime STAMP = LocalDateTime.of(2020, 1, 1, 0, 0);
  private static final List<String> RUNTIME_PACKAGES =
      List.of("org/qssc/", "org/apache/commons/math3/");

  /** Reached only by reflection, or by a program that embeds the jar. */
  private static final List<String> ROOTS =
      List.of("org/qssc/internal/engine/entry/Engine", "org/qssc/Simulation");

  private static final String NOTICE = "META-INF/qssc/NOTICE.txt";
  private static final int CLASS_TAG = 7;

  private ModelJar() {}

  /** Without the runtime, the jar holds only the model's own classes. */
  public static byte[] of(ModelClasses model, ClassLoader classPath, boolean withRuntime) {
    Map<String, byte[]> classes = new TreeMap<>(model.all());
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      Manifest manifest = new Manifest();
      manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
      manifest.getMainAttributes().putValue("Main-Class", model.className());
      ByteArrayOutputStream text = new ByteArrayOutputStream();
      manifest.write(text);
      add(zip, JarFile.MANIFEST_NAME, text.toByteArray(), true);
      if (withRuntime) {
        addReachable(classes, classPath);
        for (Map.Entry<String, byte[]> notice :
            Notices.of(classes.keySet(), classPath).entrySet()) {
          add(zip, notice.getKey(), notice.getValue(), false);
        }
        add(zip, NOTICE, Objects.requireNonNull(resource(classPath, NOTICE)), false);
      }
      for (Map.Entry<String, byte[]> entry : classes.entrySet()) {
        // Inflating the classes that every run loads would slow its start.
        add(
            zip,
            entry.getKey() + ".class",
            entry.getValue(),
            entry.getKey().startsWith("org/qssc/") || entry.getValue().length < 4096);
      }
    } catch (IOException e) {
      throw new SettingException("cannot read the classes for the jar: " + TextFile.reason(e));
    }
    return bytes.toByteArray();
  }

  /** Writes the model's own classes into a folder, as javac would. */
  public static void writeClasses(ModelClasses model, Path folder) {
    model
        .all()
        .forEach(
            (name, bytes) -> {
              Path file = folder.resolve(name + ".class");
              try {
                Files.createDirectories(Objects.requireNonNull(file.getParent()));
              } catch (IOException e) {
                throw new SettingException("cannot write " + file + ": " + TextFile.reason(e));
              }
              SafeFile.save(file.toString(), bytes);
            });
  }

  private static void addReachable(Map<String, byte[]> classes, ClassLoader classPath)
      throws IOException {
    Set<String> seen = new HashSet<>(classes.keySet());
    ArrayDeque<String> pending = new ArrayDeque<>(ROOTS);
    classes.values().forEach(bytes -> pending.addAll(mentioned(bytes)));
    while (!pending.isEmpty()) {
      String name = pending.remove();
      boolean wanted =
          seen.add(name)
              && (RUNTIME_PACKAGES.stream().anyMatch(name::startsWith)
                  || ClassLoader.getPlatformClassLoader().getResource(name + ".class") == null);
      byte[] bytes = wanted ? resource(classPath, name + ".class") : null;
      if (bytes != null) {
        classes.put(name, bytes);
        pending.addAll(mentioned(bytes));
      }
    }
  }

  /** The classes in a class file's constant pool. */
  private static List<String> mentioned(byte[] classFile) {
    ClassReader reader = new ClassReader(classFile);
    char[] buffer = new char[reader.getMaxStringLength()];
    List<String> names = new ArrayList<>();
    for (int item = 1; item < reader.getItemCount(); item++) {
      int offset = reader.getItem(item);
      if (offset > 0 && reader.readByte(offset - 1) == CLASS_TAG) {
        String name = reader.readUTF8(offset, buffer);
        names.add(
            name.endsWith(";") ? name.substring(name.indexOf('L') + 1, name.length() - 1) : name);
      }
    }
    return names;
  }

  private static byte @Nullable [] resource(ClassLoader loader, String name) throws IOException {
    try (InputStream in = loader.getResourceAsStream(name)) {
      return in == null ? null : in.readAllBytes();
    }
  }

  private static void add(ZipOutputStream zip, String name, byte[] content, boolean stored)
      throws IOException {
    ZipEntry entry = new ZipEntry(name);
    entry.setTimeLocal(STAMP);
    if (stored) {
      CRC32 checksum = new CRC32();
      checksum.update(content);
      entry.setMethod(ZipEntry.STORED);
      entry.setSize(content.length);
      entry.setCrc(checksum.getValue());
    }
    zip.putNextEntry(entry);
    zip.write(content);
  }
}
