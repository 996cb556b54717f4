package org.qssc.compiler.internal.flatten;

import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.syntax.Definition;

/** A class, with the scope around it and the modifiers that were put on it there. */
final class Type implements Element {
  final Definition definition;
  final @Nullable Body enclosing;
  final Modification modification;

  /** With the names of the classes and components around it. */
  final String name;

  private @Nullable Instance members;

  Type(Definition definition, @Nullable Body enclosing, Modification modification, String name) {
    this.definition = definition;
    this.enclosing = enclosing;
    this.modification = modification;
    this.name = name;
  }

  /** Where its constants, its classes and a function's variables are found. */
  Instance members(Flattening flattening) {
    if (members == null) {
      members =
          new Instance(
              flattening,
              this,
              definition.kind.equals("function") ? Instance.Origin.FUNCTION : Instance.Origin.CLASS,
              Modification.NONE);
    }
    return members;
  }

  /** The model's constants are then the same, whether or not a name goes through its class. */
  Instance asModel(Flattening flattening) {
    members = new Instance(flattening, this, Instance.Origin.MODEL, Modification.NONE);
    return members;
  }
}
