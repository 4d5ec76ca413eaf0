namespace Coterie.Contracts.Storage;

/// <summary>The rows of one append, on their way from the reader to the graph's owner.</summary>
/// <param name="Import">The import whose way of reading they follow.</param>
/// <param name="Names">The distinct names in UTF-8, one after another and in name order.</param>
/// <param name="NameEnds">Where each name ends.</param>
/// <param name="Rows">In the file's order. Their ends are places among the names.</param>
/// <param name="Weighted">Whether the file has weights.</param>
/// <param name="Repeats">The rule for a graph that remembers none.</param>
[GenerateSerializer, Immutable, Alias("coterie.row-batch")]
public sealed record RowBatch(
    [property: Id(0)] Guid Import,
    [property: Id(1)] byte[] Names,
    [property: Id(2)] int[] NameEnds,
    [property: Id(3)] TimedRow[] Rows,
    [property: Id(4)] bool Weighted,
    [property: Id(5)] string? Repeats,
    [property: Id(6)] string[] Notes)
{
    public ReadOnlySpan<byte> Name(int place) => Names.AsSpan((place == 0 ? 0 : NameEnds[place - 1])..NameEnds[place]);
}

/// <summary>An entry of a <see cref="StoredLog"/>.</summary>
public interface ITimed
{
    /// <summary>In the ticks of <see cref="DateTime"/>, in UTC.</summary>
    long Time { get; }
}

/// <summary>A row of a table of events. Its fields, in this order, are a stored format.</summary>
/// <param name="Time">0 in a table without times.</param>
[GenerateSerializer, Immutable, Alias("coterie.timed-row")]
public readonly record struct TimedRow(
    [property: Id(0)] int Source, [property: Id(1)] int Target, [property: Id(2)] double Weight, [property: Id(3)] long Time) : ITimed;
