using Coterie.Contracts.Graphs;

namespace Coterie;

/// <summary>
/// What the latest version must be, or not be, at the moment a write is made. The entries are HTTP entity tags, or <c>*</c> for any.
/// </summary>
[GenerateSerializer, Immutable, Alias("coterie.precondition")]
public sealed record Precondition([property: Id(0)] string[]? IfMatch, [property: Id(1)] string[]? IfNoneMatch = null)
{
    /// <summary>Holds while this version is the latest.</summary>
    public static Precondition IsLatest(GraphInfo version) => new(EntityTags.BothOf(version));
}
