using System.Text.Json.Serialization;
using Coterie.Engine.Jobs.Records;

namespace Coterie.Engine.Jobs;

/// <summary>The records of a job and of the queue. Their property names are the stored format: never rename one.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    IgnoreReadOnlyProperties = true,
    UseStringEnumConverter = true,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(JobRecord))]
[JsonSerializable(typeof(QueueRecord))]
internal sealed partial class JobJson : JsonSerializerContext;
