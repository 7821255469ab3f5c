package dev.aqlc.bind;

import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.Excerpt;
import dev.aqlc.plan.Type;
import dev.aqlc.plan.UserFunction;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.Statement;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Loads a user-defined function from the jar that it names, the first time that it is asked for.
 *
 * <p>The method is looked up by its exact type, so other methods of its class may use SystemT's own
 * classes, which are not here.
 */
final class JarFunction implements Supplier<UserFunction.Body> {
  private static final Pattern EXTERNAL_NAME = Pattern.compile("(.+):([^:!]+)!([^:!]+)");
  private static final Map<Type, Class<?>> CLASSES =
      Map.of(
          Type.SPAN,
          String.class,
          Type.TEXT,
          String.class,
          Type.INTEGER,
          Integer.class,
          Type.FLOAT,
          Float.class,
          Type.BOOLEAN,
          Boolean.class);
  private static final String REGISTER = "register it through the Java API";

  private final Statement.CreateFunction declaration;
  private final String name;
  private final @Nullable Function<Name, Optional<ClassLoader>> jars;
  private UserFunction.@Nullable Body body;

  /** {@code jars} is null unless the user has allowed loading. */
  JarFunction(
      Statement.CreateFunction declaration,
      String name,
      @Nullable Function<Name, Optional<ClassLoader>> jars) {
    this.declaration = declaration;
    this.name = name;
    this.jars = jars;
  }

  @Override
  public synchronized UserFunction.Body get() {
    if (body == null) {
      body = load();
    }
    return body;
  }

  private UserFunction.Body load() {
    Matcher parts = EXTERNAL_NAME.matcher(declaration.externalName().text());
    if (!declaration.isJava() || !parts.matches()) {
      throw unavailable("is not a method in a jar", REGISTER);
    }
    if (jars == null) {
      throw unavailable(
          "is in " + parts.group(1) + ", which is not loaded",
          "pass `--load-jars` to run that code, or " + REGISTER);
    }
    MethodType type = type();
    ClassLoader loader =
        jars.apply(new Name(parts.group(1), declaration.externalName().range()))
            .orElseThrow(
                () ->
                    unavailable(
                        "is in " + parts.group(1) + ", which cannot be found",
                        "name its folder with `--search-path`"));
    try {
      Class<?> owner = Class.forName(parts.group(2), true, loader);
      MethodHandle method =
          Stream.of(type, type.unwrap())
              .flatMap(each -> find(owner, parts.group(3), each).stream())
              .findFirst()
              .orElseThrow(
                  () ->
                      unavailable(
                          "has no public method " + parts.group(3) + type + " in " + parts.group(2),
                          "check its name and types; if those are SystemT's own, " + REGISTER));
      return bound(
          method.type().parameterCount() > type.parameterCount()
              ? method.bindTo(owner.getConstructor().newInstance())
              : method);
    } catch (InvocationTargetException | ExceptionInInitializerError e) {
      throw unavailable("is in a class that fails to start: " + e.getCause(), "");
    } catch (ReflectiveOperationException | LinkageError e) {
      throw unavailable("cannot be loaded from " + parts.group(1) + ": " + e, REGISTER);
    }
  }

  /** A span is passed as its text. */
  private MethodType type() {
    List<@Nullable Name> names = new ArrayList<>();
    names.add(declaration.result());
    declaration.parameters().forEach(parameter -> names.add(parameter.type()));
    List<Class<?>> classes = new ArrayList<>();
    for (Name each : names) {
      Type type = each == null ? Type.LIST : Declarations.type(each);
      Class<?> plain = classes.isEmpty() && type == Type.SPAN ? null : CLASSES.get(type);
      if (plain == null) {
        throw unavailable("takes or gives one of SystemT's own classes", REGISTER);
      }
      classes.add(plain);
    }
    return MethodType.methodType(classes.get(0), classes.subList(1, classes.size()));
  }

  private static Optional<MethodHandle> find(Class<?> owner, String method, MethodType type) {
    try {
      return Optional.of(MethodHandles.publicLookup().findStatic(owner, method, type));
    } catch (NoSuchMethodException | IllegalAccessException notStatic) {
      try {
        return Optional.of(MethodHandles.publicLookup().findVirtual(owner, method, type));
      } catch (NoSuchMethodException | IllegalAccessException absent) {
        return Optional.empty();
      }
    }
  }

  /** Calls take turns, since nothing says that the code is thread-safe. */
  private UserFunction.Body bound(MethodHandle method) {
    return arguments -> {
      Object[] plain =
          arguments.stream()
              .map(value -> value instanceof Excerpt span ? span.text() : value)
              .toArray();
      synchronized (this) {
        try {
          return method.invokeWithArguments(plain);
        } catch (Exception | Error e) {
          throw e;
        } catch (Throwable e) {
          throw new InvocationTargetException(e);
        }
      }
    };
  }

  private CannotEvaluate unavailable(String why, String advice) {
    return new CannotEvaluate("the function `" + name + "` " + why, advice);
  }
}
