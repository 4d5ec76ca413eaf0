using System.Text.Json;
using System.Text.Json.Serialization;

namespace Coterie.Contracts.Json;

/// <summary>Reads a search's details as the record that its method reports.</summary>
/// <param name="plain">Options without this converter.</param>
internal sealed class SearchResultConverter(JsonSerializerOptions plain) : JsonConverter<SearchResult>
{
    public override SearchResult Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        SearchOutcomeReader.Read(ref reader, plain).Result ?? throw new JsonException("Expected a search's result, and found an error.");

    public override void Write(Utf8JsonWriter writer, SearchResult value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value, plain);
}
