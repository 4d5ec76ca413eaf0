namespace Coterie.Contracts.Storage;

/// <summary>Entries with times, which are added at one end and expire by their time.</summary>
/// <param name="Segments">In the order of their arrival.</param>
/// <param name="Tail">The bytes of the last few entries, which are not worth a write of their own.</param>
[GenerateSerializer, Immutable, Alias("coterie.stored-log")]
public sealed record StoredLog([property: Id(0)] LogSegment[] Segments, [property: Id(1)] byte[] Tail)
{
    public static StoredLog Empty { get; } = new([], []);
}

/// <summary>A bundle of entries by rising time, and by their arrival where times are equal.</summary>
[GenerateSerializer, Immutable, Alias("coterie.log-segment")]
public sealed record LogSegment(
    [property: Id(0)] StoredBundle Bundle, [property: Id(1)] int Count, [property: Id(2)] long Oldest, [property: Id(3)] long Newest);
