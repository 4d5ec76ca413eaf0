namespace Coterie.Contracts.Graphs;

/// <param name="Graph">Null while the edit waits or runs.</param>
[GenerateSerializer, Immutable, Alias("coterie.edit-status")]
public sealed record EditStatus([property: Id(0)] GraphInfo? Graph);
