using System.Buffers;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace OrleansSched.Model;

/// <summary>Writes JSON for people to read: indented, but with a job, an operation or a table's row on one line.</summary>
internal static class JsonLayout
{
    /// <summary>Letters of every script stay as they are; characters that mean something in HTML are escaped.</summary>
    private static readonly JavaScriptEncoder Encoder = JavaScriptEncoder.Create(UnicodeRanges.All);

    public static void Document(Stream stream, Action<Utf8JsonWriter> fields)
    {
        using (var json = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n", Encoder = Encoder }))
        {
            json.Object(fields);
        }

        stream.WriteByte((byte)'\n');
    }

    public static void Object(this Utf8JsonWriter json, Action<Utf8JsonWriter> fields)
    {
        json.WriteStartObject();
        fields(json);
        json.WriteEndObject();
    }

    public static void List<T>(this Utf8JsonWriter json, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray();
        foreach (var item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }

    /// <summary>Writes a field's name, and returns the writer for its value.</summary>
    public static Utf8JsonWriter Field(this Utf8JsonWriter json, string name)
    {
        json.WritePropertyName(name);
        return json;
    }

    /// <summary>A field on one line, unless its value is null.</summary>
    public static void Inline<T>(this Utf8JsonWriter json, string name, T? value, Action<Utf8JsonWriter, T> write)
        where T : class
    {
        if (value is not null)
        {
            json.Field(name).OneLine([], line => write(line, value));
        }
    }

    /// <summary>A list with each item on a line of its own.</summary>
    public static void Lines<T>(this Utf8JsonWriter json, IEnumerable<T> items, Action<Utf8JsonWriter, T> write)
    {
        // The writer does not indent raw values.
        byte[] indent = [(byte)'\n', .. Enumerable.Repeat((byte)' ', 2 * (json.CurrentDepth + 1))];
        json.List(items, item => json.OneLine(indent, line => write(line, item)));
    }

    /// <summary>A computed number: whole, or with six decimals or more. In full, a fraction can be recovered from it.</summary>
    public static void Computed(this Utf8JsonWriter json, decimal value, bool isFull = false)
    {
        var format = decimal.IsInteger(value) ? "0" : isFull ? "0.000000##############" : "0.000000###";
        json.WriteRawValue(value.ToString(format, CultureInfo.InvariantCulture), skipInputValidation: true);
    }

    private static void OneLine(this Utf8JsonWriter json, ReadOnlySpan<byte> indent, Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        buffer.Write(indent);
        using (var line = new Utf8JsonWriter(buffer, new() { Encoder = Encoder }))
        {
            write(line);
        }

        json.WriteRawValue(buffer.WrittenSpan, skipInputValidation: true);
        if (json.BytesPending > 1 << 16)
        {
            json.Flush();
        }
    }
}
