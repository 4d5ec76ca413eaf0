namespace Coterie.Contracts.Storage;

/// <summary>What is said of a version without opening it.</summary>
[GenerateSerializer, Immutable, Alias("coterie.graph-facts")]
public sealed record GraphFacts(
    [property: Id(0)] int Vertices,
    [property: Id(1)] long Edges,
    [property: Id(2)] bool Weighted,
    [property: Id(3)] int MinDegree,
    [property: Id(4)] int MedianDegree,
    [property: Id(5)] int MaxDegree,
    [property: Id(6)] int Isolated,
    [property: Id(7)] string[] Notes)
{
    /// <inheritdoc cref="GraphInfo.NewestTime"/>
    [Id(8)]
    public DateTimeOffset? NewestTime { get; init; }
}
