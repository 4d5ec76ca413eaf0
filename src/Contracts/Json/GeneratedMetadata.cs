using System.Text.Json.Serialization;

namespace Coterie.Contracts.Json;

/// <summary>
/// Spares a short-lived process the reflection that JSON needs at first use. A type that is not listed here still works,
/// by reflection, so a new method needs no entry.
/// </summary>
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(IReadOnlyList<GraphInfo>))]
[JsonSerializable(typeof(IReadOnlyList<JobInfo>))]
[JsonSerializable(typeof(IReadOnlyList<DegreeCount>))]
[JsonSerializable(typeof(string[]))]
[JsonSerializable(typeof(Dictionary<string, int>))]
[JsonSerializable(typeof(ClusterInfo))]
[JsonSerializable(typeof(CommunityMap))]
[JsonSerializable(typeof(FilePreview))]
[JsonSerializable(typeof(ImportProgress))]
[JsonSerializable(typeof(IndexStatus))]
[JsonSerializable(typeof(JobSummary))]
[JsonSerializable(typeof(KeyInfo))]
[JsonSerializable(typeof(SearchOutcome))]
[JsonSerializable(typeof(StreamedResult))]
[JsonSerializable(typeof(Subgraph))]
[JsonSerializable(typeof(VertexAttributes))]
[JsonSerializable(typeof(AlphaBetaDetails))]
[JsonSerializable(typeof(AutoDetails))]
[JsonSerializable(typeof(ExactQuasiCliqueDetails))]
[JsonSerializable(typeof(LayersDetails))]
[JsonSerializable(typeof(LShellDetails))]
[JsonSerializable(typeof(PageRankDetails))]
[JsonSerializable(typeof(QuasiCliqueDetails))]
[JsonSerializable(typeof(Agm))]
[JsonSerializable(typeof(AlphaBetaCores))]
[JsonSerializable(typeof(AutoPartition))]
[JsonSerializable(typeof(BigClam))]
[JsonSerializable(typeof(ComTector))]
[JsonSerializable(typeof(GirvanNewman))]
[JsonSerializable(typeof(GreedyModularity))]
[JsonSerializable(typeof(Infomap))]
[JsonSerializable(typeof(Leiden))]
[JsonSerializable(typeof(Louvain))]
internal sealed partial class GeneratedMetadata : JsonSerializerContext;
