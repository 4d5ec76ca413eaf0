using Coterie.Contracts.Graphs;

namespace Coterie.Contracts.Storage;

/// <summary>The conditions under which a caller asks for a new version.</summary>
[GenerateSerializer, Immutable, Alias("coterie.write-request")]
public sealed record WriteRequest([property: Id(0)] RequestKey? Key, [property: Id(1)] Precondition? Precondition)
{
    /// <summary>Whether an import asks for a community index. That of 0.1.109 does not.</summary>
    [Id(2)]
    public bool WantsIndex { get; init; }

    /// <summary>How an import has read its file. That of 0.1.109 does not say.</summary>
    [Id(3)]
    public GraphReading? Reading { get; init; }

    /// <summary>The rows that an import has stored beside its graph, if appends will need them.</summary>
    [Id(4)]
    public StoredLog? Rows { get; init; }

    /// <summary>What an import's base takes in the store.</summary>
    [Id(10)]
    public long BaseBytes { get; init; }

    /// <summary>The name of the access key that asks, if there is one.</summary>
    [Id(11)]
    public string? Owner { get; init; }

    /// <summary>That key's quota.</summary>
    [Id(12)]
    public long? MaxStored { get; init; }
}

/// <param name="Fingerprint">Tells a repeat of the request from another request with the same key.</param>
[GenerateSerializer, Immutable, Alias("coterie.request-key")]
public sealed record RequestKey([property: Id(0)] string Key, [property: Id(1)] string Fingerprint)
{
    public static RequestKey? Of(string? key, string fingerprint) => key is null ? null : new(IdempotencyKey.Checked(key), fingerprint);

    public static CoterieException Reused() => new(ErrorCodes.KeyReused, "The idempotency key was already used for a different request.");
}
