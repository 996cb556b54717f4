package org.qssc;

import org.qssc.internal.code.ModelCode;
import org.qssc.internal.util.Version;

/**
 * A compiled model. The compiler generates the subclasses; an instance holds no state, and serves
 * any number of {@link Simulation}s at once.
 */
public abstract class Model {
  /**
   * Called by generated classes.
   *
   * @param interfaceVersion the version of the runtime interface that the class was compiled for
   * @throws SettingException if this runtime does not have that version
   */
  protected Model(int interfaceVersion) {
    if (interfaceVersion < 1 || interfaceVersion > ModelCode.INTERFACE_VERSION) {
      throw new SettingException(
          getClass().getName()
              + " needs version "
              + interfaceVersion
              + " of the qssc runtime interface, but this runtime (qssc "
              + Version.NUMBER
              + ") has versions up to "
              + ModelCode.INTERFACE_VERSION
              + ". Use the runtime of the qssc that compiled it, or compile the model again");
    }
  }
}
