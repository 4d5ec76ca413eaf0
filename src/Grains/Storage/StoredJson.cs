using System.Text.Json.Serialization;
using Coterie.Grains.Graphs;

namespace Coterie.Grains.Storage;

/// <summary>The records that are stored as JSON. Their property names are the stored format: add to them, and never rename.</summary>
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, IgnoreReadOnlyProperties = true)]
[JsonSerializable(typeof(GraphRecord))]
[JsonSerializable(typeof(Manifest))]
[JsonSerializable(typeof(string[]))]
internal sealed partial class StoredJson : JsonSerializerContext;
