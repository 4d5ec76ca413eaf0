using System.Text.Json;
using System.Text.Json.Serialization;

namespace Coterie.Contracts.Json;

/// <summary>
/// A vertex's attributes, or a community's keys or shares. Each is a string, a double, an array of strings, or the counts of values.
/// </summary>
internal sealed class AttributeValuesConverter : JsonConverter<IReadOnlyDictionary<string, object>>
{
    public override IReadOnlyDictionary<string, object> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        reader.Expect(JsonTokenType.StartObject);
        Dictionary<string, object> values = [];
        while (reader.NextField())
        {
            string name = reader.GetString()!;
            reader.Read();
            values[name] = reader.TokenType switch
            {
                JsonTokenType.String => reader.GetString()!,
                JsonTokenType.Number => reader.GetDouble(),
                JsonTokenType.StartObject => ReadCounts(ref reader),
                _ => reader.GetStrings(),
            };
        }

        return values;
    }

    public override void Write(Utf8JsonWriter writer, IReadOnlyDictionary<string, object> values, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        foreach ((string name, object value) in values)
        {
            writer.WritePropertyName(name);
            JsonSerializer.Serialize(writer, value, value.GetType(), options);
        }

        writer.WriteEndObject();
    }

    private static Dictionary<string, int> ReadCounts(ref Utf8JsonReader reader)
    {
        Dictionary<string, int> counts = [];
        while (reader.NextField())
        {
            string value = reader.GetString()!;
            reader.Read();
            counts[value] = reader.GetInt32();
        }

        return counts;
    }
}
