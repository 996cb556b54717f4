package org.qssc.spark.internal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.LongFunction;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.jspecify.annotations.Nullable;
import org.qssc.Model;
import org.qssc.ModelException;
import org.qssc.QsscException;
import org.qssc.SettingException;
import org.qssc.SimulationException;
import org.qssc.internal.instance.Program;
import org.qssc.internal.run.Settings;
import org.qssc.internal.run.Setup;
import org.qssc.internal.study.Job;
import org.qssc.internal.util.Notes;

/** What a Spark task does: it sets the model up from the same settings, and does some chunks. */
record RemoteChunks<R extends Serializable>(String modelClass, Settings settings, Job<R> job)
    implements FlatMapFunction<Iterator<Long>, RemoteChunks.Answer<R>> {
  /**
   * A failure travels as a value, so that Spark does not retry it and the first one in path order
   * is reported.
   */
  record Answer<R extends Serializable>(
      @Nullable R result, @Nullable QsscException failure, List<String> notes)
      implements Serializable {
    R take() {
      if (failure != null) {
        throw failure;
      }
      return Objects.requireNonNull(result);
    }
  }

  @Override
  public Iterator<Answer<R>> call(Iterator<Long> chunks) throws ReflectiveOperationException {
    Model model =
        Class.forName(modelClass, true, Thread.currentThread().getContextClassLoader())
            .asSubclass(Model.class)
            .getConstructor()
            .newInstance();
    Notes notes = new Notes(null);
    List<Answer<R>> answers = new ArrayList<>();
    try {
      LongFunction<R> worker = job.worker(new Setup(new Program(model), settings, notes));
      chunks.forEachRemaining(
          chunk -> answers.add(new Answer<>(worker.apply(chunk), null, notes.all())));
    } catch (ModelException | SettingException | SimulationException failure) {
      answers.add(new Answer<>(null, failure, notes.all()));
    }
    return answers.iterator();
  }
}
