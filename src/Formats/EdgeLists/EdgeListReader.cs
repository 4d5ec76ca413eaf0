using Coterie.Formats.EdgeRows;
using Coterie.Formats.Tables;
using Coterie.Formats.Text;

namespace Coterie.Formats.EdgeLists;

/// <summary>Reads an edge a row: plain lists (SNAP, KONECT, NCOL, NetworkX), CSV and TSV.</summary>
/// <param name="sides">For a format whose two sides are numbered separately.</param>
internal sealed class EdgeListReader(InputFile file, ReadingHints hints, SidePrefixes? sides = null)
{
    /// <returns>Whether the file has weights.</returns>
    public bool Read(IGraphSink sink)
    {
        EdgeColumns columns = hints.Continues is null ? EdgeLayout.Guess(file, hints) : new ContinuedLayout(file, hints).Find();
        EdgeLines lines = new(file, columns);
        EdgeIntake intake = new(file, hints, columns, SidePrefixes.Choose(file, hints, columns, sides), lines.ReadAll, sink);
        return intake.Read(() => TakeAll(columns, lines, intake, sink));
    }

    private void TakeAll(EdgeColumns columns, EdgeLines lines, EdgeIntake intake, IGraphSink sink)
    {
        // A line of two short integers is then an edge within all limits, which can be taken without splitting it.
        bool allowsIntegerPairs = columns is { Source: 0, Target: 1, FewestCells: 2 }
            && Math.Min(file.Limits.NameBytes, file.Limits.LineBytes / 3) >= LineReader.LongestFastInteger;
        using RowReader row = new(file, columns.Separator);
        while (lines.MoveToEdge(row))
        {
            intake.Take(row);
            if (allowsIntegerPairs && intake.AcceptsPlainEdges)
            {
                intake.CountPlain(ReadIntegerPairs(row, sink));
            }
        }
    }

    private static long ReadIntegerPairs(RowReader row, IGraphSink sink)
    {
        long count = 0;
        while (row.TryTakeIntegerPair(out int source, out int target))
        {
            sink.AddEdge(sink.AddVertex(source), sink.AddVertex(target), 1);
            count++;
        }

        return count;
    }
}
