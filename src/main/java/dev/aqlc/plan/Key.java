package dev.aqlc.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.aqlc.source.Texts;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * The secret of {@code Pseudonym} and {@code KeyedInt}, with a record of the pseudonyms that it has
 * given. It is thread-safe.
 *
 * <p>What it gives is a stored format; docs/statements.md has it.
 */
public final class Key {
  /** The most pseudonyms that are remembered, to find those that two values share. */
  public static final int MAX_REMEMBERED = 500_000;

  private static final String HMAC = "HmacSHA256";
  private static final int SPARE_BITS = 64;

  private final ThreadLocal<Mac> macs;
  private final Map<Long, Long> owners = new ConcurrentHashMap<>();
  private final Set<String> shared = new ConcurrentSkipListSet<>();

  /** The secret is not empty. */
  public Key(byte[] secret) {
    SecretKeySpec spec = new SecretKeySpec(secret, HMAC);
    macs =
        ThreadLocal.withInitial(
            () -> {
              try {
                Mac mac = Mac.getInstance(HMAC);
                mac.init(spec);
                return mac;
              } catch (GeneralSecurityException e) {
                throw new IllegalStateException(e);
              }
            });
  }

  /** A number from 0 up to {@code size}. With the spare bits, the remainder is as good as even. */
  public BigInteger choose(String purpose, String value, BigInteger size) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int block = 0; bytes.size() * Byte.SIZE < size.bitLength() + SPARE_BITS; block++) {
      bytes.writeBytes(hash(purpose + "\0" + block + "\0" + value));
    }
    return new BigInteger(1, bytes.toByteArray()).mod(size);
  }

  private byte[] hash(String message) {
    return macs.get().doFinal(message.getBytes(UTF_8));
  }

  /** Notes that a value got a pseudonym. Only hashes are kept. */
  public void remember(String value, String pseudonym) {
    long name = ByteBuffer.wrap(hash(pseudonym)).getLong();
    long owner = ByteBuffer.wrap(hash(value)).getLong();
    Long first =
        owners.size() < MAX_REMEMBERED ? owners.putIfAbsent(name, owner) : owners.get(name);
    if (first != null && first != owner) {
      shared.add(pseudonym);
    }
  }

  /** What users have to be told about the pseudonyms so far. It quotes no original value. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (!shared.isEmpty()) {
      notes.add(
          Texts.count(shared.size(), "pseudonym")
              + " went to more than one value, such as "
              + Texts.quote(shared.iterator().next())
              + "; choose from a larger language if they have to stay apart");
    }
    if (owners.size() >= MAX_REMEMBERED) {
      notes.add(
          "only the first "
              + Texts.number(MAX_REMEMBERED)
              + " pseudonyms were checked for going to two values");
    }
    return notes;
  }

  public static CannotEvaluate missing() {
    return new CannotEvaluate(
        "`Pseudonym` and `KeyedInt` need a key", "pass `--key-file FILE`, or set AQLC_KEY");
  }
}
