using System.Text.Json.Serialization;
using Coterie.Engine.Names;

namespace Coterie.Engine.Graphs;

/// <summary>The documents that say where a write's columns lie. Their property names are the stored format: never rename one.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    IgnoreReadOnlyProperties = true,
    UseStringEnumConverter = true,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(Manifest))]
[JsonSerializable(typeof(NameColumn))]
[JsonSerializable(typeof(AttributeManifest))]
internal sealed partial class GraphJson : JsonSerializerContext;
