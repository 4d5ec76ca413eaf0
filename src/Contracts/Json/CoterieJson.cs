using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Coterie.Contracts.Json;

/// <summary>The JSON form of the public records.</summary>
public static class CoterieJson
{
    public const string LinesType = "application/x-ndjson";

    public static JsonSerializerOptions Options { get; } = Configure(new(JsonSerializerDefaults.Web));

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        // Names stay readable. Responses are never HTML, and say so with nosniff.
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower));
        options.TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { WriteOnlyWhatTheMethodHas } };
        return options;
    }

    private static void WriteOnlyWhatTheMethodHas(JsonTypeInfo type)
    {
        foreach (JsonPropertyInfo property in type.Properties)
        {
            if (property.PropertyType == typeof(SearchDetails))
            {
                property.CustomConverter = new OwnTypeConverter<SearchDetails>();
            }
            else if (property.PropertyType == typeof(JobMethod))
            {
                property.CustomConverter = new OwnTypeConverter<JobMethod>();
            }
            else if (property.DeclaringType == typeof(SearchDetails) || property.DeclaringType == typeof(JobDetails)
                || property.DeclaringType == typeof(Community))
            {
                property.ShouldSerialize = (_, value) => value is not null;
            }
        }
    }

    private sealed class OwnTypeConverter<T> : JsonConverter<T>
        where T : class
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("These are only ever written.");

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, value, value.GetType(), options);
    }
}
