package org.qssc.compiler.internal.flatten;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.Term;

/**
 * A component or an array of them; or a model, package or function itself. Its elements are made on
 * demand.
 */
final class Instance implements Element {
  enum Origin {
    MODEL,
    CLASS,
    FUNCTION,
    /** The record that a constructor makes, whose fields stand for their values. */
    CONSTRUCTOR
  }

  private static final int MAX_DEPTH = 100;

  /** The prefixes that pass from a component to its elements. */
  private static final List<String> PASSED =
      List.of(
          "constant",
          "parameter",
          "discrete",
          "input",
          "output",
          "flow",
          "stream",
          "protected",
          "final");

  /** A term, and the class in which it was written. */
  record Written(Term term, Body body) {}

  /** How a component is declared, after all redeclarations. */
  record Declared(
      String name,
      int site,
      Type type,
      Set<String> prefixes,
      List<Written> dimensions,
      Modification modification,
      @Nullable Written condition,
      String description) {}

  final Flattening flattening;
  final @Nullable Instance parent;
  final Origin origin;
  final Declared declared;
  final int site;

  /** As in c[:].p; empty for the model and for a function. */
  final String path;

  final Body body;
  final Set<String> prefixes;
  final List<Written> dimensions;

  /** For an expandable connector, the elements that connects have named. */
  final Map<String, Instance> connected = new LinkedHashMap<>();

  final int depth;
  private final Map<String, Element> elements = new HashMap<>();
  private final Set<String> inTheMaking = new HashSet<>();
  private @Nullable List<Term.Iteration> ownIndices;
  private @Nullable Boolean present;

  Instance(Flattening flattening, Type type, Origin origin, Modification modification) {
    this(
        flattening,
        null,
        origin,
        new Declared(
            type.definition.name,
            type.definition.site,
            type,
            Set.of(),
            List.of(),
            modification,
            null,
            ""));
  }

  Instance(Instance parent, Declared declared) {
    this(parent.flattening, parent, parent.origin, declared);
  }

  private Instance(
      Flattening flattening, @Nullable Instance parent, Origin origin, Declared declared) {
    this.flattening = flattening;
    this.parent = parent;
    this.origin = origin;
    this.declared = declared;
    site = declared.site;
    depth = parent == null ? 0 : parent.depth + 1;
    if (depth > MAX_DEPTH) {
      throw new Refusal(
          site,
          declared.type.definition.name
              + " contains itself, or components nest deeper than "
              + MAX_DEPTH
              + ", which is the limit");
    }
    path =
        parent != null ? parent.pathOf(declared.name) : origin == Origin.CLASS ? declared.name : "";
    prefixes = new HashSet<>(declared.prefixes);
    for (String prefix : PASSED) {
      if (parent != null && parent.prefixes.contains(prefix)) {
        prefixes.add(prefix);
      }
    }
    dimensions = new ArrayList<>(declared.dimensions);
    body = new Body(this, declared.type);
    for (Body step = body; parent != null && step.isRenaming(); step = step.bases().get(0)) {
      for (Term size : step.definition.bases.get(0).dimensions()) {
        dimensions.add(new Written(size, step.reading()));
      }
      for (String direction : List.of("input", "output")) {
        if (step.definition.is(direction)) {
          prefixes.add(direction);
        }
      }
    }
  }

  String pathOf(String name) {
    return path.isEmpty()
        ? name
        : path
            + (dimensions.isEmpty() ? "" : "[:" + ",:".repeat(dimensions.size() - 1) + "]")
            + "."
            + name;
  }

  boolean is(String prefix) {
    return prefixes.contains(prefix);
  }

  boolean isComponent() {
    return origin == Origin.MODEL && parent != null;
  }

  /** Whether it is of a built-in type. */
  boolean isLeaf() {
    return body.predefined() != null;
  }

  boolean isConnector() {
    return body.inherits(definition -> definition.kind.equals("connector"));
  }

  boolean isExpandable() {
    return body.inherits(definition -> definition.is("expandable"));
  }

  /** False if its condition rules it out. */
  boolean isPresent() {
    if (present == null) {
      Written condition = declared.condition;
      present = true;
      present =
          condition == null
              || flattening.decisions.require(
                  new Terms(condition.body).term(condition.term),
                  condition.body.instance,
                  "the condition of " + path);
    }
    return present;
  }

  /** An outer element leads to its inner one. */
  @Nullable Element element(String name) {
    Element own = ownElement(name);
    boolean outer =
        own instanceof Instance component
            ? component.declared.prefixes.contains("outer")
            : own instanceof Type type && type.definition.is("outer");
    return own != null && outer && parent != null ? parent.inner(name, own) : own;
  }

  private @Nullable Element ownElement(String name) {
    Element element = elements.get(name);
    if (element == null) {
      Body declaring = body.declaring(name);
      if (declaring != null && !inTheMaking.add(name)) {
        Definition.Component circular = declaring.definition.component(name);
        throw new Refusal(
            circular == null ? site : declaring.site(circular.site()),
            name + " is named as its own class; give the component and its class different names");
      }
      element = declaring == null ? connected.get(name) : Elements.make(declaring, name);
      if (element instanceof Instance) {
        Elements.requireOneMeaning(body, name);
      }
      inTheMaking.remove(name);
      if (element != null) {
        elements.put(name, element);
      }
    }
    return element;
  }

  /** Where no inner one is declared, the model gets one with its defaults. */
  private Element inner(String name, Element outer) {
    Element own = ownElement(name);
    if (own instanceof Instance component
        ? component.is("inner")
        : own instanceof Type type && type.definition.is("inner")) {
      return Objects.requireNonNull(own);
    }
    if (parent != null) {
      return parent.inner(name, outer);
    }
    if (!(outer instanceof Instance wanted)) {
      return outer;
    }
    if (own != null || wanted.body.definition.is("partial")) {
      throw new Refusal(
          wanted.site,
          name
              + " is outer, and no class around it has an inner "
              + name
              + "; declare one in the model");
    }
    Set<String> kept = new HashSet<>(wanted.declared.prefixes);
    kept.remove("outer");
    kept.add("inner");
    Instance made =
        new Instance(
            this,
            new Declared(
                name,
                wanted.site,
                wanted.declared.type,
                kept,
                wanted.declared.dimensions,
                Modification.NONE,
                null,
                ""));
    flattening.log.note(
        site,
        "the model has no inner "
            + name
            + ", so it gets one with the defaults of "
            + wanted.body.definition.name);
    connected.put(name, made);
    return made;
  }

  /** The names of its components, whether they are present or not. */
  Set<String> componentNames() {
    Set<String> names = new LinkedHashSet<>();
    body.addComponentNames(names);
    names.addAll(connected.keySet());
    return names;
  }

  /** Null if it is only outer, or is ruled out. */
  @Nullable Instance component(String name) {
    return ownElement(name) instanceof Instance component
            && (component.is("inner") || !component.declared.prefixes.contains("outer"))
            && component.isPresent()
        ? component
        : null;
  }

  List<Instance> components() {
    List<Instance> components = new ArrayList<>();
    for (String name : isExpandable() ? connected.keySet() : componentNames()) {
      Instance component = component(name);
      if (component != null) {
        components.add(component);
      }
    }
    return components;
  }

  /**
   * The indices of its own dimensions. Without a size or a binding to take it from, the range is
   * blank.
   */
  List<Term.Iteration> ownIndices() {
    if (ownIndices == null) {
      List<Term.Iteration> indices = new ArrayList<>();
      Binding binding = declared.modification.binding();
      flattening.enter(site);
      try {
        for (Written dimension : dimensions) {
          Term size = new Terms(dimension.body).size(dimension.term);
          if (size instanceof Term.Blank && binding != null && !is("input")) {
            size =
                Terms.sizeOf(binding.value().leaves().values().iterator().next(), indices.size());
          }
          indices.add(
              new Term.Iteration(
                  site,
                  path + ":" + (indices.size() + 1),
                  size instanceof Term.Blank ? size : Terms.upTo(size)));
        }
      } finally {
        flattening.leave();
      }
      ownIndices = indices;
    }
    return ownIndices;
  }

  /** Those of the arrays around it. */
  List<Term.Iteration> outerIndices() {
    return parent == null ? List.of() : parent.indices();
  }

  /** Those that its class's text stands under. */
  List<Term.Iteration> indices() {
    return dimensions.isEmpty() ? outerIndices() : Lists.concat(outerIndices(), ownIndices());
  }
}
