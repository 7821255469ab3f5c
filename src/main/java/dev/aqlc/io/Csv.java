package dev.aqlc.io;
import dev.aqlc.source.Source;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.csv.CSVParser;

import java.io.IOException;
import dev.aqlc.source.InputException;
import java.util.List;
import java.io.UncheckedIOException;
import static java.util.Objects.requireNonNullElse;
/** Reads the small CSV files that programs use as tables. */
public final class Csv {
private Csv() {}

/** The records, without empty lines. Throws {@link InputException} if a quotation is broken. */
public static List<List<String>> records(Source file) { try (CSVParser parser = CSVParser.parse(file.text(), CSVFormat.DEFAULT)) {
return parser.stream().map(CSVRecord::toList).toList();
} catch (IOException | UncheckedIOException e) {
throw new InputException("cannot read " + file.name() + " as CSV: " + requireNonNullElse(e.getCause(), e).getMessage());
}
}
}
