package org.qssc.compiler.internal.resolve;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.report.Log;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.DottedName;
import org.qssc.compiler.internal.syntax.SourceParser;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.util.TextFile;

/** Finds the top-level classes that a model names, in the folders where libraries are kept. */
public final class Libraries {
  public static final String STANDARD = "Modelica";

  /** The standard library leaves this package to each tool. */
  private static final String SERVICES = "ModelicaServices";

  /** µ-Modelica's packages, whose files only declare C functions. */
  private static final Set<String> BUILT_IN = Set.of("math", "network", "file");

  private record Library(Definition definition, Path place) {}

  private final List<Path> folders;
  private final Log log;
  private final Map<String, Optional<Library>> loaded = new HashMap<>();
  private final Map<String, String> wantedVersions = new HashMap<>();

  /** Why a library that is there was not taken. */
  private final Map<String, String> mismatches = new HashMap<>();

  Libraries(List<Path> folders, Log log) {
    this.folders = new ArrayList<>(folders);
    this.log = log;
  }

  public static boolean isBuiltIn(String name) {
    return BUILT_IN.contains(name);
  }

  public @Nullable Definition load(String name) {
    if (!loaded.containsKey(name)) {
      loaded.put(name, isBuiltIn(name) || name.startsWith("'") ? Optional.empty() : search(name));
    }
    return loaded.getOrDefault(name, Optional.empty()).map(Library::definition).orElse(null);
  }

  /** Reads a library from a known place, ahead of any search. */
  Definition open(Path place) {
    Library library = new Library(read(place), place);
    loaded.put(library.definition.name, Optional.of(library));
    noteUses(library.definition);
    return library.definition;
  }

  void noteUses(Definition definition) {
    Definition.Modifier uses = definition.annotation("uses");
    for (Definition.Modifier used :
        uses == null ? List.<Definition.Modifier>of() : uses.children()) {
      wantedVersions.putIfAbsent(used.name(), text(used.child("version")));
    }
  }

  private static String text(Definition.@Nullable Modifier modifier) {
    return modifier != null && modifier.value() instanceof Term.Text text ? text.value() : "";
  }

  /**
   * Of several versions, the one that is asked for; else one that needs no conversion; else one of
   * the same major number.
   */
  private Optional<Library> search(String name) {
    String wanted = wantedVersions.getOrDefault(name, "");
    Library best = null;
    int bestFit = 0;
    for (Path place : places(name)) {
      Definition definition = read(place);
      int fit = definition.name.equals(name) ? fit(definition, wanted) : 0;
      if (fit > bestFit) {
        best = new Library(definition, place);
        bestFit = fit;
      }
      if (fit == 3) {
        break;
      }
      mismatches.put(
          name,
          definition.name.equals(name)
              ? "the model uses version "
                  + wanted
                  + " of "
                  + name
                  + ", and "
                  + place
                  + " is version "
                  + text(definition.annotation("version"))
              : place + " defines " + definition.name + " instead");
    }
    if (best == null) {
      return name.equals(SERVICES) ? Optional.of(ownServices()) : Optional.empty();
    }
    if (bestFit == 1 && !name.equals(SERVICES)) {
      log.note(best.definition.site, String.valueOf(mismatches.get(name)));
    }
    noteUses(best.definition);
    // What a library needs is first looked for beside it.
    folders.add(1, Resolver.folderOf(best.place));
    return Optional.of(best);
  }

  private static int fit(Definition library, String wanted) {
    String version = text(library.annotation("version"));
    if (wanted.isEmpty() || version.isEmpty() || version.equals(wanted)) {
      return 3;
    }
    Definition.Modifier conversion = library.annotation("conversion");
    if (conversion != null
        && conversion.children().stream()
            .anyMatch(
                entry -> entry.name().equals("noneFromVersion") && text(entry).equals(wanted))) {
      return 2;
    }
    return DottedName.parts(version).get(0).equals(DottedName.parts(wanted).get(0)) ? 1 : 0;
  }

  /**
   * A library's name may be followed by a blank and its version. A folder may be the library
   * itself.
   */
  private Set<Path> places(String name) {
    Set<Path> places = new LinkedHashSet<>();
    for (Path folder : folders) {
      for (String entry : entries(folder)) {
        if (isNamed(entry, name) && isStored(folder.resolve(entry))) {
          places.add(folder.resolve(entry));
        }
      }
      if (isNamed(String.valueOf(folder.toAbsolutePath().normalize().getFileName()), name)
          && isStored(folder)) {
        places.add(folder);
      }
    }
    return places;
  }

  private static boolean isNamed(String entry, String name) {
    return entry.equals(name)
        || entry.equals(name + ".mo")
        || (entry.startsWith(name + " ")
            && entry.length() > name.length() + 1
            && Character.isDigit(entry.charAt(name.length() + 1)));
  }

  private static boolean isStored(Path place) {
    return Files.isRegularFile(
        place.toString().endsWith(".mo") ? place : place.resolve("package.mo"));
  }

  /** Later versions first. */
  private static List<String> entries(Path folder) {
    String[] names = folder.toAbsolutePath().toFile().list();
    List<String> entries = new ArrayList<>(names == null ? List.of() : Arrays.asList(names));
    entries.sort(Collections.reverseOrder());
    return entries;
  }

  private Definition read(Path place) {
    Map<String, Supplier<Definition>> stored = new TreeMap<>();
    boolean isFolder = Files.isDirectory(place);
    for (String entry : isFolder ? entries(place) : List.<String>of()) {
      boolean isFile = entry.endsWith(".mo");
      if (isFile ? !entry.equals("package.mo") : isStored(place.resolve(entry))) {
        stored.put(
            isFile ? entry.substring(0, entry.length() - ".mo".length()) : entry,
            () -> read(place.resolve(entry)));
      }
    }
    Path file = isFolder ? place.resolve("package.mo") : place;
    return SourceParser.parseOnDemand(
        file.toString(), TextFile.read(file, SourceParser.MAX_MEGABYTES), stored, log);
  }

  private Library ownServices() {
    try (InputStream in =
        Objects.requireNonNull(Libraries.class.getResourceAsStream(SERVICES + ".mo"))) {
      return new Library(
          SourceParser.parseOnDemand(
              SERVICES + ".mo",
              new String(in.readAllBytes(), StandardCharsets.UTF_8),
              Map.of(),
              log),
          Path.of(""));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What to do about a top-level name that was not found. */
  public String advice(String name) {
    String mismatch = mismatches.get(name);
    String where = "give its folder with --package-path or MODELICAPATH";
    if (!name.equals(STANDARD)) {
      return mismatch != null
          ? mismatch + "; " + where
          : "put " + name + ".mo or the library " + name + " beside the model, or " + where;
    }
    return (mismatch != null
            ? mismatch + ". Get that version"
            : "the Modelica Standard Library is not installed. Get it")
        + " from https://github.com/modelica/ModelicaStandardLibrary, and "
        + where;
  }

  /** The file that a modelica:// or file:// address means; other text is left as it is. */
  public String resource(String address) {
    int start = address.indexOf("://") + "://".length();
    String scheme =
        address.substring(0, Math.max(0, start - "://".length())).toLowerCase(Locale.ROOT);
    if (!scheme.equals("modelica")) {
      return scheme.equals("file") ? address.substring(start) : address;
    }
    String[] halves = address.substring(start).split("/", 2);
    List<String> names = DottedName.parts(halves[0]);
    load(names.get(0));
    Path folder =
        loaded
            .getOrDefault(names.get(0), Optional.empty())
            .map(
                library ->
                    Files.isDirectory(library.place)
                        ? library.place
                        : Resolver.folderOf(library.place))
            .orElse(folders.get(0));
    for (String name : names.subList(1, names.size())) {
      folder = folder.resolve(name);
    }
    return folder
        .resolve(TextFile.path(halves.length > 1 ? halves[1].replace("%20", " ") : ""))
        .toAbsolutePath()
        .normalize()
        .toString();
  }
}
