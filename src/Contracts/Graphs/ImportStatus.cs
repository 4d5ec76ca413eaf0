namespace Coterie.Contracts.Graphs;

/// <param name="Graph">Null until the graph is stored.</param>
[GenerateSerializer, Immutable, Alias("coterie.import-status")]
public sealed record ImportStatus([property: Id(0)] ImportProgress Progress, [property: Id(1)] GraphInfo? Graph);
