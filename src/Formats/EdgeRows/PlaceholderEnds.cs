using Coterie.Formats.Tables;

namespace Coterie.Formats.EdgeRows;

/// <summary>Counts the ends that may stand for no value. They may make a false hub, but are kept: NA is also Namibia.</summary>
internal sealed class PlaceholderEnds(InputFile file)
{
    private const int Longest = 4;

    private string? _first;
    private long _count;

    public void Check(TableRow row, int column)
    {
        ReadOnlySpan<byte> cell = row[column];
        if (cell is [not (>= (byte)'0' and <= (byte)'9'), ..] && cell.Length <= Longest && IsPlaceholder(cell) && !row.IsQuoted(column))
        {
            _first ??= $"{SafeText.Quote(cell)} on line {row.Line}";
            _count++;
        }
    }

    public void Note()
    {
        if (_first is not null)
        {
            file.Note(
                $"{SafeText.Count(_count, "end of an edge", "ends of edges")} may stand for no value, such as {_first}, " +
                "which was taken for a name; if it is none, remove those rows.");
        }
    }

    private static bool IsPlaceholder(ReadOnlySpan<byte> cell) =>
        cell.SequenceEqual("NA"u8) || cell.SequenceEqual("NULL"u8) || cell.SequenceEqual("null"u8) || cell.SequenceEqual("N/A"u8)
        || cell.SequenceEqual("NaN"u8) || cell.SequenceEqual("nan"u8) || cell.SequenceEqual("None"u8) || cell.SequenceEqual("<NA>"u8)
        || cell.SequenceEqual("#N/A"u8) || cell.SequenceEqual(@"\N"u8) || cell.SequenceEqual("-"u8);
}
