namespace Coterie;

/// <param name="Queries">The seeds of each search.</param>
[GenerateSerializer, Immutable, Alias("coterie.search-request")]
public sealed record SearchRequest(
    [property: Id(0)] GraphLease Lease,
    [property: Id(1)] SearchMethod Method,
    [property: Id(2)] IReadOnlyList<IReadOnlyList<string>> Queries,
    [property: Id(3)] Guid Id = default)
{
    /// <summary>The same in all requests of one batch. The time that they wait for each other is not part of their timeouts.</summary>
    [Id(4)]
    public Guid Batch { get; init; }

    /// <summary>Whether the caller would rather be told the silo that owns the seed's community shard than be answered elsewhere.</summary>
    [Id(5)]
    public bool MayRedirect { get; init; }
}

/// <param name="Threads">How many requests the silo works on at once.</param>
[GenerateSerializer, Immutable, Alias("coterie.search-reply")]
public sealed record SearchReply([property: Id(0)] IReadOnlyList<SearchOutcome> Outcomes, [property: Id(1)] int Threads)
{
    /// <summary>
    /// The flags of the request's options that are newer than 0.1.109 and that the silo has heeded. An older silo or gateway
    /// passes over the fields that it does not know, and this is how a client finds out.
    /// </summary>
    [Id(2)]
    public string[]? NewerOptions { get; init; }

    /// <summary>For a graph that is read from community shards, how many queries of a request are searched side by side. Else 0.</summary>
    [Id(3)]
    public int SideBySide { get; init; }

    /// <summary>The address of the silo to ask instead, if the request allows that. There are then no outcomes.</summary>
    [Id(4)]
    public string? Redirect { get; init; }
}
