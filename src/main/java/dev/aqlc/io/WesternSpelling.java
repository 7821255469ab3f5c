package dev.aqlc.io;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tells whether bytes that were read as windows-1252 are spelled like Western text.
 *
 * <p>Read so, the Polish name Wałęsa is "Wa³êsa", with a symbol inside a word. The Czech Dvořák is
 * "Dvoøák", with a Danish letter and a Spanish one, and East Asian text is a run of symbols and
 * accented letters. Each word is judged alone, since one Western file can hold names from many
 * languages.
 */
final class WesternSpelling {
  /** The letters that each language adds to a to z. */
  private static final List<String> ALPHABETS =
      List.of(
          "àâæçéèêëîïôœùûüÿ",
          "äöüßéè",
          "áéíóúüñï",
          "áàâãçéêíóôõúü",
          "àèéìíòóùúçïü",
          "áéëïóöüèê",
          "æøåéèóòôêü",
          "åäöéšžü",
          "äöüõšž",
          "áðéíóúýþæö");

  /**
   * Where a Western letter does not stand, but the letter of another code page with its byte does.
   */
  private static final Pattern MISPLACED =
      Pattern.compile(
          String.join(
              "|",
              "[ìù]\\p{L}",
              "[èÈ][aeiouáéíóúýk]",
              "ñ(?![aeiouáéíóúü])",
              "ã(?![oesz]|nh?[aeiou]|$)",
              "œ(?![uidts])",
              "[aeiouy]æ$",
              "^øí",
              "(?<![bcdluvDLV])ê$",
              "û(?![trlnmcse]|$)",
              "â(?![tgcmnlpbvrsfdqaoiu])",
              "î(?![tnlcm])",
              "ç[b-df-hj-np-rtv-z]",
              "\\p{Ll}[\\p{Lu}&&[^A-Z]]"));

  /** Unless the text is Estonian, this is the Hungarian letter with that byte. */
  private static final Pattern ESTONIAN = Pattern.compile("(?iu)õ(?!e)");

  private static final Pattern ICELANDIC = Pattern.compile("(?iu)[ðýþ]");
  private static final Pattern SIGNS_OF_ICELANDIC =
      Pattern.compile("(?iu)[áíóúæ]|(?:[aiu]ð|ður|með)(?!\\p{L})");

  /** What can stand between two words without a space. */
  private static final Pattern PIECE =
      Pattern.compile("[[A-Za-z\\x80-\\uFFFF]&&[^\u00A0\u00AD–—…’´·•×]]+");

  /** Signs that join two plain words, as in "Intel®Core". */
  private static final Pattern JOINING_SIGN = Pattern.compile("(?<=[A-Za-z])[®™²§](?=[A-Za-z])");

  private static final Pattern WORD =
      Pattern.compile(
          "[‘“”„‚«‹»¿¡€§©®°µ]{0,2}([\\p{L}&&[^ªºµƒˆ]]*+)(?:[‘“”«»›®™©°€§†‡¶]{0,2}|[ªº²])");
  private static final Pattern SYMBOL =
      Pattern.compile(
          "(\\P{L})\\1*|[£¥¢µ][A-Za-z]?|(?:[kcdm]?m|ft|in)[³]|[‘“«(]?[£¥¢½¼¾‰][”»]?|[nN]ºs|[µºª]\\p{Alpha}?");

  private WesternSpelling() {}

  /** True if at most a tenth of the distinct words that are not ASCII are odd. */
  static boolean fits(String text) {
    // Spanish closes what it opens.
    String unopened = (text.indexOf('?') < 0 ? "¿" : "") + (text.indexOf('!') < 0 ? "¡" : "");
    boolean mayBeIcelandic = SIGNS_OF_ICELANDIC.matcher(text).find();
    boolean mayBeEstonian = text.indexOf('ä') >= 0 || text.indexOf('Ä') >= 0;
    Map<String, Boolean> odd = new HashMap<>();
    for (Matcher piece = PIECE.matcher(text); piece.find(); ) {
      if (piece.group().chars().anyMatch(c -> c >= 0x80)) {
        // In Shift-JIS and Big5, a byte that looks like one of these can be the second half of a
        // character.
        boolean beforeTrail =
            piece.end() < text.length()
                && "\\^{|}~@`_".indexOf(text.charAt(piece.end())) >= 0
                && "ƒ„†‡ˆ‰ŠŽ˜¤¦¨¯³¸¹\uFFFD".indexOf(text.charAt(piece.end() - 1)) >= 0;
        odd.computeIfAbsent(
            piece.group(),
            word ->
                beforeTrail
                    || (word.length() > 1 && unopened.indexOf(word.charAt(0)) >= 0)
                    || (!mayBeEstonian && ESTONIAN.matcher(word).find())
                    || !JOINING_SIGN
                        .splitAsStream(word)
                        .allMatch(part -> fits(part, mayBeIcelandic)));
      }
    }
    return 10 * odd.values().stream().filter(Boolean::booleanValue).count() <= odd.size();
  }

  private static boolean fits(String piece, boolean mayBeIcelandic) {
    // A byte that windows-1252 lacks is damage, unless it stands like a letter of the word.
    String whole =
        piece.matches("(?:.*[^A-Za-z])?\uFFFD") ? piece.substring(0, piece.length() - 1) : piece;
    Matcher word = WORD.matcher(whole);
    if (SYMBOL.matcher(whole).matches()) {
      return true;
    }
    if (!word.matches()) {
      return false;
    }
    String letters = word.group(1).toLowerCase(Locale.ROOT);
    String added = letters.replaceAll("[a-z]", "");
    boolean capitals =
        word.group(1)
            .replace("ß", "")
            .equals(word.group(1).replace("ß", "").toUpperCase(Locale.ROOT));
    return (added.length() < letters.length()
            || added.length() <= 1
            || letters.matches("çà|þ[áóúæí]|æð|äöü|öö"))
        && ALPHABETS.stream()
            .anyMatch(alphabet -> added.chars().allMatch(c -> alphabet.indexOf(c) >= 0))
        && !MISPLACED.matcher(capitals ? letters : word.group(1)).find()
        && (mayBeIcelandic || !ICELANDIC.matcher(added).find());
  }
}
