using System.Text.Json;

namespace OrleansSched.Model;

/// <summary>A JSON value that knows its path, so that every complaint about it names the place.</summary>
internal readonly struct JsonPlace(JsonElement element, string parent, int index = -1)
{
    public JsonElement Element => element;

    public string Path => Route.Length == 0 ? "the top level" : Route;

    public bool IsList => element.ValueKind == JsonValueKind.Array;

    public bool IsNull => element.ValueKind == JsonValueKind.Null;

    /// <summary>Built on demand, because a list can have millions of items and few of them faults.</summary>
    private string Route => index < 0 ? parent : $"{parent}[{index}]";

    /// <summary>A field that must be there.</summary>
    public JsonPlace this[string name] => Optional(name) ?? throw Fault($"the field \"{name}\" is missing. Add it.");

    /// <summary>Parses a document, which may have comments and trailing commas, and reads a value from it.</summary>
    public static T Read<T>(ReadOnlyMemory<byte> utf8, Func<JsonPlace, T> read)
    {
        Limits.CheckJson(utf8.Span);
        try
        {
            using var document = JsonDocument.Parse(
                utf8,
                new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = Limits.Nesting });
            return read(new JsonPlace(document.RootElement, ""));
        }
        catch (JsonException error)
        {
            var reason = error.Message.Split(" LineNumber:")[0];
            throw InputException.At(
                $"line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}", $"this is not valid JSON. {reason}");
        }
    }

    /// <summary>A field, unless it is absent or null.</summary>
    public JsonPlace? Optional(string name) =>
        Expect(JsonValueKind.Object, "an object in { }").TryGetProperty(name, out var value)
            && value.ValueKind != JsonValueKind.Null
            ? new JsonPlace(value, Child(name))
            : null;

    public IEnumerable<(string Name, JsonPlace Value)> Fields()
    {
        foreach (var field in Expect(JsonValueKind.Object, "an object in { }").EnumerateObject())
        {
            var name = Decoded(field, property => property.Name);
            yield return (name, new JsonPlace(field.Value, Child(name)));
        }
    }

    /// <summary>This object, once it is known to have no other fields than these, and none twice.</summary>
    public JsonPlace Only(params string[] known)
    {
        var seen = new HashSet<string>();
        foreach (var (name, value) in Fields())
        {
            if (!known.Contains(name))
            {
                throw value.Fault($"unknown field \"{name}\". {Names.Suggest(name, known)}");
            }

            if (!seen.Add(name))
            {
                throw value.Fault($"the field stands twice. Remove one.");
            }
        }

        return this;
    }

    /// <summary>Refuses a document of a later format.</summary>
    public void CheckVersion(int supported)
    {
        if (Optional("version") is { } version && version.Number() != supported)
        {
            throw version.Fault($"this program reads version {supported}, not {version.Number()}. Use a release that knows it.");
        }
    }

    public T[] List<T>(Func<JsonPlace, T> read)
    {
        var route = Route;
        var items = new T[Expect(JsonValueKind.Array, "a list in [ ]").GetArrayLength()];
        var count = 0;
        foreach (var item in element.EnumerateArray())
        {
            items[count] = read(new JsonPlace(item, route, count));
            count++;
        }

        return items;
    }

    public OneOrEach<T> OneOrEach<T>(Func<JsonPlace, T> read) => IsList ? new(each: List(read)) : new(value: read(this));

    public decimal[] Numbers() => List(item => item.Number());

    public decimal Number() =>
        Expect(JsonValueKind.Number, "a number").TryGetDecimal(out var value)
            ? value
            : throw Fault($"{element.GetRawText()} is too large. Use larger units.");

    public long Whole()
    {
        var value = Number();
        return decimal.IsInteger(value) && Math.Abs(value) <= long.MaxValue
            ? (long)value
            : throw Fault($"expected a whole number, not {value}.");
    }

    public string Text() => Decoded(Expect(JsonValueKind.String, "text in quotes"), text => text.GetString()!);

    public bool Flag() => element.ValueKind == JsonValueKind.True || Expect(JsonValueKind.False, "true or false").GetBoolean();

    public T Choice<T>()
        where T : struct, Enum => Names.Parse<T>(Text(), Path);

    public InputException Fault(FormattableString problem) => InputException.At(Path, problem);

    private string Child(string name) => Route.Length == 0 ? name : $"{Route}.{name}";

    private string Decoded<T>(T source, Func<T, string> read)
    {
        try
        {
            return read(source);
        }
        catch (InvalidOperationException)
        {
            throw Fault($"the text holds half of a Unicode character. Mend its \\u escape.");
        }
    }

    private JsonElement Expect(JsonValueKind kind, string expected)
    {
        if (element.ValueKind == kind)
        {
            return element;
        }

        var found = element.ValueKind switch
        {
            JsonValueKind.Array => "a list",
            JsonValueKind.Object => "an object",
            _ => element.GetRawText() is { Length: <= 40 } text ? text : "a long text",
        };
        throw Fault($"found {found}. Write {expected} here.");
    }
}
