using System.Buffers;
using System.Globalization;
using Coterie.Contracts.Options;
using Coterie.Contracts.Storage;
using Coterie.Engine.Names;
using Coterie.Formats;

namespace Coterie.Engine.Import;

/// <summary>Takes the rows of an append. They travel to the graph's owner in one message, which bounds them.</summary>
internal sealed class RowCollector(ImportContext context) : IGraphSink
{
    private const int MostRows = 2_000_000;
    private const int MostNameBytes = 32 << 20;

    // A row is in a list that doubles, in the batch, and in the message.
    private const int BytesPerRow = 128;

    private readonly NameTable _names = new(context.Memory.Grow, packsIntegers: false);
    private readonly List<TimedRow> _rows = [];
    private readonly int _mostRows = Math.Min(MostRows, context.Settings.MaxEdit);

    /// <summary>Gives the rows the places of their names in a sorted table, for the provisional numbers that they have.</summary>
    public static TimedRow[] Renumber(TimedRow[] rows, NameTable names)
    {
        foreach (ref TimedRow row in rows.AsSpan())
        {
            row = row with { Source = names.VertexOf(row.Source), Target = names.VertexOf(row.Target) };
        }

        return rows;
    }

    public int AddVertex(ReadOnlySpan<byte> name) => _names.Intern(name);

    public int AddVertex(long name)
    {
        Span<byte> digits = stackalloc byte[20];
        name.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
        return _names.Intern(digits[..length]);
    }

    public void AddEdge(int source, int target, double weight) => AddEdge(source, target, weight, time: 0);

    public void AddEdge(int source, int target, double weight, long time)
    {
        if (_rows.Count == _mostRows)
        {
            throw TooLarge(_mostRows == MostRows ? $"{MostRows:N0} rows" : $"{_mostRows:N0} rows, by --max-edit");
        }

        context.Memory.Grow(BytesPerRow);
        _rows.Add(new(source, target, weight, time));
    }

    public RowBatch ToBatch(Guid import, bool weighted, string? repeats, string[] notes)
    {
        _names.Sort();
        if (_names.Sorted.Length > 2L * _mostRows)
        {
            throw TooLarge($"{2L * _mostRows:N0} vertices");
        }

        ArrayBufferWriter<byte> names = new();
        int[] ends = new int[_names.Sorted.Length];
        for (int place = 0; place < ends.Length; place++)
        {
            names.Write(_names.Name(_names.Sorted[place], digits: []));
            ends[place] = names.WrittenCount <= MostNameBytes
                ? names.WrittenCount
                : throw TooLarge($"{Quantities.FormatBytes(MostNameBytes)} of distinct names");
        }

        return new(import, names.WrittenSpan.ToArray(), ends, Renumber([.. _rows], _names), weighted, repeats, notes);
    }

    private static CoterieException TooLarge(string limit) =>
        new(ErrorCodes.LimitExceeded, $"An append has at most {limit}; send the table in parts, or import it whole.");
}
