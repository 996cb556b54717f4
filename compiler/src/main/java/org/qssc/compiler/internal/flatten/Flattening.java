package org.qssc.compiler.internal.flatten;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.report.Log;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.resolve.ModelSource;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.Item;
import org.qssc.compiler.internal.syntax.Term;

/** Turns a class into a {@link FlatClass}, and holds the parts that do it. */
public final class Flattening {
  /**
   * Each component counts once for its class and once for each that it inherits; an array counts as
   * one.
   */
  private static final int MAX_BODIES = 5_000_000;

  /**
   * Far beyond what the parser lets one term have, so that only a definition by itself gets here.
   */
  private static final int MAX_DEPTH = 20_000;

  final Log log;
  final Semantics semantics;
  final Symbols symbols = new Symbols(this);
  final Decisions decisions = new Decisions(this);
  final Connectors connectors = new Connectors(this);
  final Lookup lookup;

  private final Instance model;
  private final List<Instance> structured = new ArrayList<>();
  private final List<Instance> leaves = new ArrayList<>();
  private final Set<Instance> seen = new HashSet<>();
  private int bodies;
  private int depth;

  private Flattening(ModelSource source, Semantics semantics, Log log) {
    this.log = log;
    this.semantics = semantics;
    lookup = new Lookup(this, source);
    model = lookup.model(source).asModel(this);
  }

  public static FlatClass flatten(ModelSource source, Semantics semantics, Log log) {
    return new Flattening(source, semantics, log).flatten();
  }

  private FlatClass flatten() {
    if (model.body.definition.external != null) {
      log.error(
          model.site, "a model defined by external code is not supported; write its equations out");
    }
    lookup.checkImports(model.body);
    collect(model);
    log.stopIfErrors();
    List<Instance> buses = structured.stream().filter(Instance::isExpandable).toList();
    if (!buses.isEmpty()) {
      new ExpandableConnectors().expand(connectors.stated());
      buses.forEach(this::collectComponents);
    }
    List<Definition.Section> sections = new ArrayList<>();
    List<Declaration> variables = new ArrayList<>();
    // Flattening an equation may bring in an inner component that the model lacks.
    for (int next = 0; next < structured.size(); next++) {
      addSections(structured.get(next), sections);
      if (next == structured.size() - 1) {
        for (Instance leaf : Lists.from(leaves, variables.size())) {
          log.attempt(() -> variables.add(symbols.declaration(leaf)));
        }
        log.stopIfErrors();
        collectComponents(model);
      }
    }
    Lists.from(leaves, variables.size()).forEach(leaf -> variables.add(symbols.declaration(leaf)));
    return new FlatClass(name(), variables, sections, experiment(), symbols);
  }

  String name() {
    return model.declared.name().replace("'", "");
  }

  /** The model and all its components that are not of a built-in type. */
  List<Instance> structured() {
    return structured;
  }

  private void collect(Instance instance) {
    if (!seen.add(instance)) {
      return;
    }
    if (instance.isLeaf()) {
      symbols.name(instance);
      leaves.add(instance);
      return;
    }
    Definition definition = instance.body.definition;
    if (definition.is("partial")
        || definition.kind.equals("package")
        || definition.kind.equals("function")) {
      throw new Refusal(
          instance.site,
          instance.path
              + " is of the "
              + (definition.is("partial") ? "partial " : "")
              + definition.kind
              + " "
              + definition.name
              + ", which cannot be a component; "
              + (definition.is("partial")
                  ? "redeclare it with a whole one"
                  : "give it a type or a model"));
    }
    instance.body.requireElements(instance.declared.modification());
    structured.add(instance);
    collectComponents(instance);
  }

  private void collectComponents(Instance holder) {
    for (String name :
        holder.isExpandable() ? List.copyOf(holder.connected.keySet()) : holder.componentNames()) {
      log.attempt(
          () -> {
            Instance component = holder.component(name);
            if (component != null) {
              collect(component);
            }
          });
    }
  }

  private void addSections(Instance instance, List<Definition.Section> sections) {
    for (Body body : instance.body.lineage()) {
      for (Definition.Section section : body.definition.sections) {
        List<Item> items = new Items(new Terms(body), section.algorithm()).all(section.items());
        sections.add(
            new Definition.Section(
                section.initial(), section.algorithm(), Item.inside(instance.indices(), items)));
      }
    }
  }

  /** That of the model, or else of the last class that it inherits which has one. */
  private List<Definition.Modifier> experiment() {
    List<Definition.Modifier> settings = new ArrayList<>();
    for (Body body : model.body.lineage()) {
      if (body.definition.annotation("experiment") != null) {
        settings.clear();
      }
      for (Definition.Modifier annotation : body.definition.annotations) {
        for (Definition.Modifier setting :
            annotation.name().equals("experiment")
                ? annotation.children()
                : List.<Definition.Modifier>of()) {
          Term value = setting.value();
          settings.add(
              value == null || setting.name().equals("MMO_Solver")
                  ? setting
                  : Definition.Modifier.plain(
                      setting.site(), setting.name(), List.of(), new Terms(body).term(value)));
        }
      }
    }
    return settings;
  }

  void count(int site) {
    if (++bodies > MAX_BODIES) {
      throw log.fatal(
          site,
          "the model's components and their base classes number more than "
              + MAX_BODIES
              + ", which is the limit; use arrays of components");
    }
  }

  /** Each call is followed by one of {@link #leave}. */
  void enter(int site) {
    if (++depth > MAX_DEPTH) {
      throw log.fatal(site, "this value or size depends on itself");
    }
  }

  void leave() {
    depth--;
  }
}
