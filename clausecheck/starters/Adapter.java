// A clausecheck adapter: one JSON-RPC request a line on stdin, one reply a line on stdout.
//
// Put a call to your system in checkPrice. To add a method, write a function and name it in PRODUCTS.
// `clausecheck schema` prints every method's parameters and result.
// A JDK from 17 runs this file as it is: java -cp your-system.jar Adapter.java

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.*;
import java.math.BigDecimal;
import java.time.*;
import java.time.format.DateTimeFormatter;
import java.util.*;
import java.util.function.Function;

public class Adapter {
    /** Throw this for a request that your system does not cover. It is neither passed nor failed. */
    static class Unsupported extends RuntimeException {
        Unsupported(String message) {
            super(message);
        }
    }

    /** A stand-in for your system. Prices arrive as text: keep them out of doubles. */
    static Map<String, ?> checkPrice(Map<?, ?> params) {
        var cabinet = new BigDecimal("0.001");
        var text = (String) params.get("price");
        var price = text.equals("cabinet") ? cabinet : new BigDecimal(text);
        var onTick = price.signum() > 0 && price.remainder(new BigDecimal("0.01")).signum() == 0;
        if (onTick || price.compareTo(cabinet) == 0) {
            return Map.of("valid", true, "premium", price.multiply(BigDecimal.valueOf(1000)), "currency", "USD");
        }
        return Map.of("valid", false);
    }

    static final Map<String, Map<String, Function<Map<?, ?>, Map<String, ?>>>> PRODUCTS = Map.of(
        "crude", Map.of("check_price", Adapter::checkPrice));

    static Map<String, ?> describe() {
        var products = new TreeMap<String, Object>();
        PRODUCTS.forEach((product, methods) -> products.put(product, new TreeSet<>(methods.keySet())));
        return Map.of("protocol", 1, "name", "my system", "version", "0.1", "products", products, "options", List.of());
    }

    static Map<String, ?> answer(String method, Map<?, ?> params) {
        if (method.equals("describe")) return Map.of("result", describe());
        var function = PRODUCTS.getOrDefault(String.valueOf(params.get("product")), Map.of()).get(method);
        if (function == null) return error(-32601, "no method " + method + " for this product");
        try {
            return Map.of("result", function.apply(params));
        } catch (Unsupported refusal) {
            return error(-32001, String.valueOf(refusal.getMessage()));
        } catch (RuntimeException failure) {
            failure.printStackTrace();
            return error(-32603, failure.toString());
        }
    }

    static Map<String, ?> error(int code, String message) {
        return Map.of("error", Map.of("code", code, "message", message));
    }

    public static void main(String[] args) throws IOException {
        var replies = new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);
        System.setOut(System.err); // whatever your system prints is a log, not a reply
        var requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String line; (line = requests.readLine()) != null; ) {
            var request = (Map<?, ?>) new Json(line).read();
            var params = request.get("params") instanceof Map<?, ?> given ? given : Map.of();
            var reply = new TreeMap<String, Object>(answer((String) request.get("method"), params));
            reply.put("jsonrpc", "2.0");
            reply.put("id", request.get("id"));
            replies.print(Json.write(reply) + "\n");
        }
    }

    /** Enough JSON for well-formed requests, read as Map, List, String, Long and Boolean. Swap in your own library. */
    static class Json {
        private final String text;
        private int at;

        Json(String text) {
            this.text = text;
        }

        Object read() {
            if (take('{')) {
                var map = new LinkedHashMap<Object, Object>();
                while (!take('}')) map.put(read(), read());
                return map;
            }
            if (take('[')) {
                var list = new ArrayList<Object>();
                while (!take(']')) list.add(read());
                return list;
            }
            if (take('"')) return readString();
            int start = at;
            while (",]} \t".indexOf(text.charAt(at)) < 0) at++;
            var word = text.substring(start, at);
            return switch (word) {
                case "null" -> null;
                case "true", "false" -> Boolean.valueOf(word);
                default -> Long.valueOf(word);
            };
        }

        private boolean take(char wanted) {
            while (",: \t".indexOf(text.charAt(at)) >= 0) at++;
            if (text.charAt(at) != wanted) return false;
            at++;
            return true;
        }

        private String readString() {
            var value = new StringBuilder();
            for (char c; (c = text.charAt(at++)) != '"'; value.append(c)) {
                if (c != '\\') continue;
                c = text.charAt(at++);
                if (c == 'u') c = (char) Integer.parseInt(text.substring(at, at += 4), 16);
                else if ("bfnrt".indexOf(c) >= 0) c = "\b\f\n\r\t".charAt("bfnrt".indexOf(c));
            }
            return value.toString();
        }

        /** Also takes BigDecimal, LocalDate, YearMonth, OffsetDateTime and ZonedDateTime. */
        static String write(Object value) {
            if (value instanceof Map<?, ?> map) {
                var fields = map.entrySet().stream().map(e -> quote(e.getKey().toString()) + ":" + write(e.getValue()));
                return fields.collect(joining(",", "{", "}"));
            }
            if (value instanceof Collection<?> items) {
                return items.stream().map(Json::write).collect(joining(",", "[", "]"));
            }
            if (value instanceof BigDecimal decimal) return quote(decimal.toPlainString());
            if (value instanceof ZonedDateTime zoned) return write(zoned.toOffsetDateTime());
            if (value instanceof OffsetDateTime time) return quote(time.format(DateTimeFormatter.ISO_OFFSET_DATE_TIME));
            if (value == null || value instanceof Number || value instanceof Boolean) return String.valueOf(value);
            return quote(value.toString());
        }

        private static String quote(String value) {
            var quoted = new StringBuilder("\"");
            for (char c : value.toCharArray()) {
                quoted.append(c < ' ' || c == '"' || c == '\\' ? String.format("\\u%04x", (int) c) : c);
            }
            return quoted.append('"').toString();
        }
    }
}
