package org.qssc.compiler.internal.flatten;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.resolve.Resolver;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.util.TextFile;

/** Reads the annotations of an external function, and finds the folders that they mean. */
final class Linkages {
  private final Instance function;
  private final Flattening flattening;
  private final Definition.@Nullable External external;

  Linkages(Instance function, Definition.@Nullable External external) {
    this.function = function;
    this.external = external;
    flattening = function.flattening;
  }

  FlatFunction.Linkage linkage() {
    Body owner = function.declared.type().enclosing;
    boolean constructs =
        external != null && owner != null && function.declared.name().equals("constructor");
    return new FlatFunction.Linkage(
        declares("pure"),
        declares("impure"),
        texts("Include"),
        texts("Library"),
        folders("Include"),
        folders("Library"),
        constructs
                && owner != null
                && owner.instance.element("destructor") instanceof Type destructor
            ? flattening.symbols.name(destructor)
            : "");
  }

  private boolean declares(String prefix) {
    return function.body.lineage().stream().anyMatch(body -> body.definition.is(prefix));
  }

  private List<String> texts(String name) {
    Definition.Modifier entry =
        external == null ? null : Definition.Modifier.among(external.annotations(), name);
    List<String> texts = new ArrayList<>();
    Term value = entry == null ? null : entry.value();
    if (value != null) {
      Term.each(
          value,
          term -> {
            if (term instanceof Term.Text text) {
              texts.add(text.value());
            } else if (term instanceof Term.Name || term instanceof Term.Binary) {
              throw new Refusal(term.site(), name + " takes a text in quotes, or a list of them");
            }
          });
    }
    return texts;
  }

  /** Those that are named, the function's own, and the Resources of the packages around it. */
  private List<Path> folders(String kind) {
    if (external == null) {
      return List.of();
    }
    Path own =
        Resolver.folderOf(TextFile.path(flattening.log.sources().file(external.site())))
            .toAbsolutePath();
    List<Path> folders =
        Lists.map(
            texts(kind + "Directory"),
            address -> own.resolve(TextFile.path(flattening.lookup.libraries.resource(address))));
    folders.add(own);
    for (Path folder = own;
        folder != null && (folder.equals(own) || Files.exists(folder.resolve("package.mo")));
        folder = folder.getParent()) {
      folders.add(folder.resolve("Resources").resolve(kind));
    }
    return folders;
  }
}
