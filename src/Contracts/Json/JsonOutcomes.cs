using System.Text.Json;

namespace Coterie.Contracts.Json;

public static class JsonOutcomes
{
    public static JsonOutcome From(SearchOutcome outcome)
    {
        byte[] json = outcome.Result is { } result
            ? JsonSerializer.SerializeToUtf8Bytes(result, CoterieJson.Streaming)
            : JsonSerializer.SerializeToUtf8Bytes(new { outcome.Seeds, outcome.Error }, CoterieJson.Streaming);
        return new(json, outcome.Error);
    }

    /// <summary>Reads a line of a batch only as far as it takes to tell a result from an error.</summary>
    public static SearchError? ReadError(ref Utf8JsonReader reader)
    {
        reader.Expect(JsonTokenType.StartObject);
        while (reader.NextField() && !reader.ValueTextEquals("method"u8))
        {
            if (reader.Takes("error"u8))
            {
                return JsonSerializer.Deserialize<SearchError>(ref reader, CoterieJson.Options);
            }

            reader.TrySkip();
        }

        return null;
    }
}
