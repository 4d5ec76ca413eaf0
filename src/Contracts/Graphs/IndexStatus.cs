namespace Coterie;

public enum IndexState
{
    /// <summary>The version has no index.</summary>
    None,

    /// <summary>It will be built when a search needs it.</summary>
    Pending,

    Building,

    Ready,
}

/// <summary>How far a version's community index is.</summary>
/// <param name="BuiltFrom">The version whose hierarchy it is. Null if there is no index.</param>
/// <param name="Phase">What the building is doing. Null in the other states.</param>
/// <param name="Fraction">How much of the building is done, from 0 to 1.</param>
[GenerateSerializer, Immutable, Alias("coterie.index-status")]
public sealed record IndexStatus(
    [property: Id(0)] IndexState State,
    [property: Id(1)] int? BuiltFrom,
    [property: Id(2)] string? Phase,
    [property: Id(3)] double Fraction);
