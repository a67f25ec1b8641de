using System.Text.Json;
using System.Text.Json.Serialization;

namespace OrleansSched.Grains.Interfaces;

/// <summary>How options and statuses are written over HTTP: camel-case names, choices as words, and times in seconds.</summary>
internal static class WireJson
{
    /// <summary>The serializer's options.</summary>
    public static JsonSerializerOptions Options { get; } = ApplyTo(new(JsonSerializerDefaults.Web));

    public static JsonSerializerOptions ApplyTo(JsonSerializerOptions options)
    {
        options.RespectNullableAnnotations = true;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false));
        options.Converters.Add(new Seconds());
        return options;
    }

    private sealed class Seconds : JsonConverter<TimeSpan>
    {
        public override TimeSpan Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            TimeSpan.FromSeconds(Math.Clamp(reader.GetDouble(), -1e9, 1e9));

        public override void Write(Utf8JsonWriter writer, TimeSpan value, JsonSerializerOptions options) =>
            writer.WriteNumberValue(value.TotalSeconds);
    }
}
