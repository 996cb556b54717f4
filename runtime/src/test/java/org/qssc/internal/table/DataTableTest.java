package org.qssc.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qssc.internal.util.Notes;

class DataTableTest {
  private static DataTable table(String rows, String unit) {
    return new DataTable(new Cells("t.csv", rows.replace('~', '\n')), unit, new Notes(null));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,u~0,1.5~3600,2000",
        "Station 7, since 1990~~U [V];Time [s]~1,5;0~;~2000;3600,0",
        "# t u~0 1.5~3.6e3   2000",
        "time\tu~s\tV~0\t1.5~3600\t2,000.0",
        "Time [h],u~0,1.5~1,2000",
        "Time,u~[min],[V]~0,1.5~60,2000",
        "minutes,u~0,1.5~60,2000",
        "time (Hours),u~0,1.5~1,2000",
        "```csv~time,u~0,１.５~3600,2000~Total,2001.5~```",
        "Date,u~45292.5,1.5~45292.5416666667,2000",
        "when,u~2024-03-31T01:00+01:00,1.5~2024-03-31T03:00+02:00,2000",
        "Date;Time;u~31.12.2023;23:30;1,5~01.01.2024;00:30;2.000,0",
        "date,u~1/31/2024 11:15 AM,1.5~1/31/2024 12:15 PM,2000",
        "\"time\",\"u\"~\"0\",\"1,5\"~\"3600\",\"2000\""
      })
  void readsTheSameTableAsPeopleSaveIt(String rows) {
    DataTable table = table(rows, "s");
    assertThat(table.times()).containsExactly(0, 3600);
    assertThat(table.complete(table.find("u"))).containsExactly(1.5, 2000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time,u~0,1~2,1~1,1|4: time runs backwards",
        "time,u~0,1~1,~2,1|3: there is a gap",
        "time,u~0,1~1,one|3: the u 'one' is not a number",
        "time,u~0,1~1,1,5|3: this row has 3 cells",
        "time;u~0;1,500~1;2|2: the comma",
        "time;u~0;1.500~1;750|2: the point",
        "date,hour,u~2024-01-01,0,1~2024-01-01,12,1~2024-01-02,0,1~2024-01-02,12,1|1: the time seems to be spread",
        "date,u~01/02/2024,1~01/03/2024,2|2: these dates may have",
        "0,1~1,2|1: the table has no header",
        "x,u~0,1|1: none of the columns"
      })
  void refusesWithTheRow(String rows, String message) {
    assertThatThrownBy(
            () ->
                new InputTable(table(rows, ""), new Notes(null))
                    .signal("u", "", true, Double.NaN, Double.NaN))
        .hasMessageStartingWith("t.csv:" + message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "date,u~2024-02-14,1~2024-02-13,2~2024-02-01,3",
        "date,u~2/14/2024,1~2/13/2024,2~2/1/2024,3"
      })
  void datesCountFromTheEarliest(String rows) {
    assertThat(table(rows, "d").times()).containsExactly(13, 12, 0);
  }

  @Test
  void rowsOnOneLineAreNoKnots() {
    Signal signal =
        new Signal(
            new double[] {0, 0.1, 0.2, 0.3, 0.4, 0.4, 0.5},
            new double[] {0, 0.1, 0.2, 0.3, 0.3, 1, 1},
            true);
    assertThat(List.of(signal.nextKnot(0), signal.nextKnot(0.3), signal.nextKnot(0.4)))
        .containsExactly(0.3, 0.4, Double.MAX_VALUE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time,u [mm]~0,1|m|gives u in mm",
        "time,u (°C)~0,1|K|gives u in °C",
        "time,u [km/h]~0,1|m/s|gives u in km/h",
        "time,u [kW]~0,1|W|gives u in kW",
        "time,u~0,1~1,1~1,2~1,3|m|three or more rows",
        "time,u (°C)~0,1|degC|",
        "time,u [Volts]~0,1|V|",
        "time,u [µF]~0,1|uF|",
        "time,u [min]~0,1|min|",
        "time,u~0,1~1,1~1,1~1,3|m|"
      })
  void warnsOfWhatItCannotTakeAsMeant(String rows, String unit, String warning) {
    Notes notes = new Notes(null);
    new InputTable(table(rows, ""), notes).signal("u", unit, true, Double.NaN, Double.NaN);
    assertThat(notes.all())
        .hasSize(warning == null ? 0 : 1)
        .allMatch(note -> note.contains(warning));
  }

  @ParameterizedTest
  @ValueSource(strings = {"time,u,day~0,1,1~0,1.125,2~1,2,1~1,2,2", "time;u~0;1~1;1.125~2;2"})
  void takesWhatOnlyResemblesTheDoubtful(String rows) {
    assertThat(table(rows, "").column(1)).startsWith(1, 1.125, 2);
  }
}
