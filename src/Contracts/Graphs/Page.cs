namespace Coterie;

/// <param name="Items">May be empty on any page.</param>
/// <param name="Next">Where the next page starts. Null after the last.</param>
[GenerateSerializer, Immutable, Alias("coterie.page`1")]
public sealed record Page<T>([property: Id(0)] T[] Items, [property: Id(1)] long? Next);
