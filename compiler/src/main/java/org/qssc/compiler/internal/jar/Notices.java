package org.qssc.compiler.internal.jar;

import java.io.File;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URL;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;

/**
 * The licences and notices of the libraries from which a jar takes classes, as those libraries
 * carry them.
 */
final class Notices {
  private static final Pattern NOTICE =
      Pattern.compile("(?i)(META-INF/)?(LICEN[CS]E|NOTICE|COPYING)[^/]*(?<!\\.class)");

  private Notices() {}

  /** By their names in the new jar. */
  static Map<String, byte[]> of(Set<String> classes, ClassLoader classPath) throws IOException {
    Set<String> seen = new HashSet<>();
    Map<String, byte[]> notices = new TreeMap<>();
    for (String name : classes) {
      URL place = name.startsWith("org/qssc/") ? null : classPath.getResource(name + ".class");
      if (place != null
          && place.openConnection() instanceof JarURLConnection source
          && seen.add(source.getJarFileURL().toString())) {
        source.setUseCaches(false);
        try (JarFile library = source.getJarFile()) {
          String folder =
              "META-INF/licenses/"
                  + new File(library.getName()).getName().replaceAll("(-\\d[\\d.]*)?\\.jar$", "")
                  + "/";
          for (JarEntry entry :
              library.stream().filter(any -> NOTICE.matcher(any.getName()).matches()).toList()) {
            notices.put(
                folder + new File(entry.getName()).getName(),
                library.getInputStream(entry).readAllBytes());
          }
        }
      }
    }
    return notices;
  }
}
