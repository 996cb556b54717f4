package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qssc.SettingException;
import org.qssc.compiler.internal.flatten.Declaration;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.internal.meta.ElementName;
import org.qssc.internal.meta.Overrides;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.util.Decimal;

/**
 * The values that are given when compiling. Those that the compiler does not use up go with the
 * model.
 */
final class Presets {
  private final Map<String, String> settings;
  private final ModelDraft model;

  Presets(Map<String, String> settings, ModelDraft model) {
    this.settings = new LinkedHashMap<>(settings);
    this.model = model;
  }

  /** The one value that is given for all of a variable, or null. */
  @Nullable Expr value(Declaration declaration) {
    String key = key(declaration);
    String text = key == null ? "" : settings.getOrDefault(key, "").strip();
    if (key == null || (text.startsWith("{") && declaration.type() != ValueType.STRING)) {
      return null;
    }
    int literal = declaration.literals().indexOf(text.substring(text.lastIndexOf('.') + 1));
    if (literal >= 0) {
      text = Integer.toString(literal + 1);
      settings.put(key, text);
    }
    if (!declaration.literals().isEmpty()
        && !(Decimal.parse(text) >= 1 && Decimal.parse(text) <= declaration.literals().size())) {
      throw new SettingException(
          "cannot set "
              + key
              + " to '"
              + text
              + "': it takes one of "
              + String.join(", ", declaration.literals()));
    }
    Overrides.Entry entry = Overrides.entry(ElementName.parse(key), declaration.type(), text);
    return entry.text() != null
        ? model.string(entry.text())
        : Exprs.constant(declaration.type(), entry.values()[0]);
  }

  private @Nullable String key(Declaration declaration) {
    String name = settings.isEmpty() ? "" : ElementName.bare(declaration.name());
    for (String key : settings.keySet()) {
      if (key.equals(name)
          || name.equals("'" + key + "'")
          || (declaration.is(Declaration.OUTSIDE) && key.endsWith("." + name))) {
        return key;
      }
    }
    return null;
  }

  /** Whether elements of it are given values of their own. */
  boolean differ(Declaration declaration) {
    return value(declaration) == null
        && settings.keySet().stream()
            .anyMatch(key -> ElementName.bare(key).equals(ElementName.bare(declaration.name())));
  }

  void useUp(Declaration declaration) {
    settings.remove(key(declaration));
  }

  /** Names and values in turn. */
  List<String> remaining() {
    List<String> words = new ArrayList<>();
    settings.forEach((name, value) -> Collections.addAll(words, name, value));
    return words;
  }
}
