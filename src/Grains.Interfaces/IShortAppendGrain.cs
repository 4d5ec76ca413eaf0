namespace Coterie.Grains.Interfaces;

/// <summary>
/// Appends a few rows to the graph whose name is the key. One call takes the place of an <see cref="IImportGrain"/> and its scratch file,
/// which cost far more than the rows do. A silo of 0.1.109 lacks it.
/// </summary>
[Alias("coterie.short-append")]
public interface IShortAppendGrain : IGrainWithStringKey
{
    /// <summary>The longest table that the call takes.</summary>
    const int MostBytes = 16 << 10;

    [Alias("append-short"), Needs(Access.Write), ResponseTimeout("00:10:00")]
    Task<GraphInfo> AppendAsync(
        [Immutable] ReadOnlyMemory<byte> table, ReadingOptions options, string? idempotencyKey, Precondition? precondition);
}
