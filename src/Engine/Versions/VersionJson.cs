using System.Text.Json.Serialization;

namespace Coterie.Engine.Versions;

/// <summary>The records of a graph and of the catalogue. Their property names are the stored format: never rename one.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    IgnoreReadOnlyProperties = true,
    UseStringEnumConverter = true,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(GraphRecord))]
[JsonSerializable(typeof(string[]))]
internal sealed partial class VersionJson : JsonSerializerContext;
