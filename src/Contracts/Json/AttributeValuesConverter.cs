using System.Text.Json;
using System.Text.Json.Serialization;

namespace Coterie.Contracts.Json;

/// <summary>A vertex's attributes or a community's keys, each of which is a string, a double or an array of strings.</summary>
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
}
