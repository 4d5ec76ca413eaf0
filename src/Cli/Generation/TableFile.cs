using Coterie.Cli.Output;
using Coterie.Formats.Tables;

namespace Coterie.Cli.Generation;

/// <summary>A table that is split at commas if its name says CSV, and otherwise at tabs.</summary>
internal sealed class TableFile : IDisposable
{
    private readonly Destination _output;
    private readonly RowWriter _rows;

    /// <param name="path">Null for standard output.</param>
    /// <param name="isCsvByDefault">Whether it is split at tabs only if its name says TSV.</param>
    public TableFile(string? path, bool isCsvByDefault = false)
    {
        bool isCsv = Path.GetFileName(path)?.ToLowerInvariant().Split('.') switch
        {
            [_, .., "csv"] or [_, .., "csv", "gz"] => true,
            [_, .., "tsv"] or [_, .., "tsv", "gz"] => false,
            _ => isCsvByDefault,
        };
        _output = new(isCsv ? "csv" : "tsv", path);
        _rows = new(_output.Buffer, (byte)(isCsv ? ',' : '\t'));
    }

    public void Row(params ReadOnlySpan<string> cells)
    {
        _rows.Row(cells);
        _output.FlushIfDue();
    }

    public void Row(params ReadOnlySpan<int> numbers)
    {
        _rows.Row(numbers);
        _output.FlushIfDue();
    }

    /// <summary>A member and the number of its group on each line.</summary>
    public void WriteGroups(int[][] groups, Func<int, string> nameOf, CancellationToken cancellation)
    {
        for (int group = 0; group < groups.Length; group++)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.ForEach(groups[group], vertex => Row(nameOf(vertex), $"{group}"));
        }
    }

    public void Commit() => _output.Commit();

    public void Dispose() => _output.Dispose();
}
