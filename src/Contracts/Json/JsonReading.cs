using System.Text.Json;

namespace Coterie.Contracts.Json;

/// <summary>Steps of the converters, each of which has a whole value before it.</summary>
internal static class JsonReading
{
    public static void Expect(this ref Utf8JsonReader reader, JsonTokenType token)
    {
        if (reader.TokenType != token)
        {
            throw new JsonException($"Expected {token}, and found {reader.TokenType}.");
        }
    }

    /// <summary>Moves to the name of the object's next field. False at the object's end.</summary>
    public static bool NextField(this ref Utf8JsonReader reader) => reader.Read() && reader.TokenType == JsonTokenType.PropertyName;

    /// <summary>Moves on to the field's value if the field has this name.</summary>
    public static bool Takes(this ref Utf8JsonReader reader, ReadOnlySpan<byte> name) => reader.ValueTextEquals(name) && reader.Read();

    public static double? GetDoubleOrNull(this ref Utf8JsonReader reader) =>
        reader.TokenType == JsonTokenType.Null ? null : reader.GetDouble();

    public static string[] GetStrings(this ref Utf8JsonReader reader)
    {
        reader.Expect(JsonTokenType.StartArray);
        List<string> strings = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            strings.Add(reader.GetString()!);
        }

        return [.. strings];
    }
}
