using System.Text.Json;
using System.Text.Json.Serialization;
using Coterie.Contracts.Jobs;
using Coterie.Contracts.Methods;
using Coterie.Contracts.Options;

namespace Coterie.Contracts.Json;

/// <summary>Reads a job's options as the record of the method that the job names.</summary>
/// <param name="plain">Options without this converter.</param>
internal sealed class JobInfoConverter(JsonSerializerOptions plain) : JsonConverter<JobInfo>
{
    public override JobInfo Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        JsonElement json = JsonElement.ParseValue(ref reader);
        JobInfo job = json.Deserialize<JobInfo>(plain)!;
        if (job.Method is null || !json.TryGetProperty("options"u8, out JsonElement given))
        {
            throw new JsonException("A job has a method and its options.");
        }

        // An option that an older server does not have keeps its default.
        OptionSet declared = MethodCatalog.Jobs.Get(job.Method);
        object method = declared.Create();
        foreach (JsonProperty option in given.EnumerateObject())
        {
            declared.Find(option.Name)?.Set(method, option.Value);
        }

        bool hadCommunities = given.TryGetProperty(GivenCommunities.Field, out JsonElement list) && list.ValueKind == JsonValueKind.Array;
        return job with { Options = hadCommunities ? GivenCommunities.WithoutNames((JobMethod)method) : (JobMethod)method };
    }

    public override void Write(Utf8JsonWriter writer, JobInfo value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value, plain);
}
