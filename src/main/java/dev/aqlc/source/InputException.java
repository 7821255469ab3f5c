package dev.aqlc.source;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Input that cannot be used. The message is for the user, and names the place and the cause. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public InputException(String message) {
    super(message);
  }

  /** Says in plain words why {@code action} ("read", "write") failed on a file. */
  public static InputException of(String action, Object file, IOException failure) {
    String reason = failure.getMessage();
    if (failure instanceof NoSuchFileException) {
      reason = "no such file or folder";
    } else if (failure instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (failure instanceof java.nio.file.FileAlreadyExistsException e) {
      reason = e.getFile() + " is in the way";
    } else if (failure instanceof FileSystemException e && e.getReason() != null) {
      reason = e.getReason();
    }
    InputException exception = new InputException("cannot " + action + " " + file + ": " + reason);
    exception.initCause(failure);
    return exception;
  }

  /** The message, which is never null. */
  public String reason() {
    return requireNonNull(getMessage());
  }
}
