package org.qssc.internal.util;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFileTest {
  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, false",
    "UTF-16LE, true",
    "UTF-16BE, false",
    "UTF-16BE, true",
    "UTF-32LE, true",
    "UTF-32BE, true",
    "windows-1252, false"
  })
  void readsTextAsPeopleSaveIt(String charset, boolean marked) {
    byte[] bytes =
        ((marked ? "\uFEFF" : "") + "a é €\r\nb\rc\n").getBytes(Charset.forName(charset));
    assertThat(TextFile.decode(bytes)).isEqualTo("a é €\nb\nc\n");
  }

  @Test
  void readsAFileThatMixesEncodings() {
    assertThat(TextFile.decode(HexFormat.of().parseHex("c3a90ae90a"))).isEqualTo("é\né\n");
  }

  @Test
  void refusesWhatIsNotText(@TempDir Path folder) throws IOException {
    Path binary = Files.write(folder.resolve("binary"), new byte[] {'P', 'K', 3, 4, 0, 0});
    Path large = Files.write(folder.resolve("large"), new byte[2 << 20]);
    assertThatThrownBy(() -> TextFile.read(binary, 1)).hasMessageContaining("not a text file");
    assertThatThrownBy(() -> TextFile.read(large, 1)).hasMessageContaining("limit of 1 MB");
    assertThatThrownBy(() -> TextFile.read(folder, 1)).hasMessageContaining("it is a folder");
  }
}
