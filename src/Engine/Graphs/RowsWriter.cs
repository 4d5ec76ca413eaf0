using System.Runtime.InteropServices;
using Coterie.Contracts.Storage;
using Coterie.Engine.Columns;
using Coterie.Engine.Names;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Graphs;

/// <summary>Writes the rows and strengths of a base, by rising vertex number, and sums them up.</summary>
internal sealed class RowsWriter(IBlockStore blocks, Guid write, bool weighted) : IAsyncDisposable
{
    public const string NamesColumn = "names";

    private const string RowsColumn = "rows";
    private const string StrengthsColumn = "strengths";

    private readonly ColumnWriter _rows = new(blocks, new(write, RowsColumn));
    private readonly ColumnWriter _strengths = new(blocks, new(write, StrengthsColumn));
    private readonly Dictionary<int, int> _degrees = [];
    private long _arcs;
    private double _volume;
    private double _rootVolume;
    private int _count;

    /// <summary>The intent for a base of at most this size.</summary>
    public static BlockWrite Plan(Guid write, int numbers, long edges, bool weighted, int nameBlocks) => new(write, new()
    {
        [RowsColumn] = ColumnWriter.MostBlocks(numbers, 2 * edges * BytesPerArc(weighted)),
        [StrengthsColumn] = ColumnWriter.MostBlocks(numbers, (long)sizeof(double) * numbers),
        [NamesColumn] = nameBlocks,
        [Documents.ColumnName] = 1,
    });

    public static void CheckDegree(int degree, bool weighted)
    {
        if (degree * BytesPerArc(weighted) > Block.LongestRow)
        {
            throw new CoterieException(
                ErrorCodes.LimitExceeded, $"A vertex has {degree:N0} neighbours; the limit is 24 million, or 8 million with weights.");
        }
    }

    /// <summary>The weights are added in the order of the neighbours, so that a row has the same strength wherever it lies.</summary>
    public static double StrengthOf(int degree, ReadOnlySpan<double> weights)
    {
        double strength = weights.IsEmpty ? degree : 0;
        foreach (double weight in weights)
        {
            strength += weight;
        }

        return strength;
    }

    public ValueTask AddAsync(ReadOnlySpan<int> neighbours, ReadOnlySpan<double> weights)
    {
        CheckDegree(neighbours.Length, weighted);
        double strength = StrengthOf(neighbours.Length, weights);
        foreach (double weight in weights)
        {
            _rootVolume += Math.Sqrt(weight);
        }

        CollectionsMarshal.GetValueRefOrAddDefault(_degrees, neighbours.Length, out _)++;
        _arcs += neighbours.Length;
        _volume += strength;
        _count++;
        ValueTask row = _rows.AddAsync(MemoryMarshal.AsBytes(neighbours), MemoryMarshal.AsBytes(weights));
        ValueTask sum = _strengths.AddAsync(MemoryMarshal.AsBytes(new ReadOnlySpan<double>(in strength)));
        return sum.IsCompletedSuccessfully ? row : new(Task.WhenAll(row.AsTask(), sum.AsTask()));
    }

    public async Task<Manifest> FinishAsync(Task<NameColumn> names)
    {
        Task<Column> rows = _rows.FinishAsync();
        Task<Column> strengths = _strengths.FinishAsync();
        await Task.WhenAll(rows, strengths, names);
        _degrees.Remove(0);
        Totals totals = new(_arcs / 2, _volume, weighted ? _rootVolume : _volume, _volume, _count, _count, weighted);
        return new(totals, _degrees, await rows, await names, await strengths);
    }

    public async ValueTask DisposeAsync()
    {
        await _rows.DisposeAsync();
        await _strengths.DisposeAsync();
    }

    public static long BytesPerArc(bool weighted) => sizeof(int) + (weighted ? sizeof(double) : 0);
}
