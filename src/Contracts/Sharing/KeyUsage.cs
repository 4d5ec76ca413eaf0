namespace Coterie;

/// <summary>What one key has stored, in bytes.</summary>
/// <param name="Key">Its name. Null for what was stored without a key, or by release 0.1.</param>
/// <param name="GraphBytes">The kept versions that it has written.</param>
/// <param name="JobBytes">The results and checkpoints of the jobs that it has started.</param>
[GenerateSerializer, Immutable, Alias("coterie.key-usage")]
public sealed record KeyUsage([property: Id(0)] string? Key, [property: Id(1)] long GraphBytes, [property: Id(2)] long JobBytes)
{
    /// <summary>What counts against <see cref="KeyInfo.MaxStored"/>.</summary>
    public long StoredBytes => GraphBytes + JobBytes;
}
