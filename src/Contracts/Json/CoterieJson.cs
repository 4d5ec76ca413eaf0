using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Coterie.Contracts.Json;

/// <summary>The JSON form of the public records.</summary>
public static class CoterieJson
{
    public const string LinesType = "application/x-ndjson";

    /// <summary>The HTTP header with what an export's format cannot hold.</summary>
    public const string NoteHeader = "Coterie-Note";

    /// <summary>The HTTP header with the <c>after</c> of a list's next page.</summary>
    public const string NextHeader = "Coterie-Next";

    /// <summary>
    /// Writes the same bytes as <see cref="Options"/>, and can send a large search result in pieces.
    /// It cannot read what depends on a method's name.
    /// </summary>
    public static JsonSerializerOptions Streaming { get; } = Configure(new(JsonSerializerDefaults.Web));

    /// <summary>Reads and writes. What it has read, it writes again as the same bytes.</summary>
    public static JsonSerializerOptions Options { get; } = new(Streaming)
    {
        Converters = { new SearchResultConverter(Streaming), new JobInfoConverter(Streaming), new AttributeValuesConverter() },
    };

    /// <summary>Makes other options write as <see cref="Streaming"/> does.</summary>
    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        // Names stay readable. Responses are never HTML, and say so with nosniff.
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower));
        options.TypeInfoResolver = JsonTypeInfoResolver
            .Combine(GeneratedMetadata.Default, new DefaultJsonTypeInfoResolver())
            .WithAddedModifier(WriteOnlyWhatTheMethodHas);
        return options;
    }

    private static void WriteOnlyWhatTheMethodHas(JsonTypeInfo type)
    {
        foreach (JsonPropertyInfo property in type.Properties)
        {
            Type owner = property.DeclaringType;
            if (property.PropertyType == typeof(SearchDetails))
            {
                property.CustomConverter = new OwnTypeConverter<SearchDetails>();
            }
            else if (property.PropertyType == typeof(JobMethod))
            {
                property.CustomConverter = new OwnTypeConverter<JobMethod>();
            }
            else if (property.PropertyType == typeof(TimeSpan?))
            {
                property.CustomConverter = new SecondsConverter();
            }
            else if (owner == typeof(SearchDetails) || owner == typeof(JobDetails) || (owner == typeof(Community) && !IsOfEvery(property)))
            {
                property.ShouldSerialize = (_, value) => value is not null;
            }
            else if (owner == typeof(JobResult))
            {
                // A result's summary comes before its long lists.
                property.Order = 1;
            }
        }
    }

    /// <summary>Every method's communities have these fields, so they are written also when they are null.</summary>
    private static bool IsOfEvery(JsonPropertyInfo property) =>
        property.Name is "parent" or "internalWeight" or "boundaryWeight" or "conductance";

    /// <summary>A time is its seconds, as in a request.</summary>
    private sealed class SecondsConverter : JsonConverter<TimeSpan?>
    {
        public override TimeSpan? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            TimeSpan.FromSeconds(reader.GetDouble());

        public override void Write(Utf8JsonWriter writer, TimeSpan? value, JsonSerializerOptions options) =>
            writer.WriteNumberValue(value!.Value.TotalSeconds);
    }

    /// <summary>Writes the properties of the derived record. Reading is left to the owner's converter, which knows the method.</summary>
    private sealed class OwnTypeConverter<T> : JsonConverter<T>
        where T : class
    {
        public override T? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            reader.TrySkip();
            return null;
        }

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, value, value.GetType(), options);
    }
}
