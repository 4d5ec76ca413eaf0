using Coterie.Contracts.Storage;
using Coterie.Formats.Tables;

namespace Coterie.Formats.EdgeRows;

/// <summary>Finds the columns of an earlier table in a file with more of its rows. A column that the user names wins.</summary>
internal static class ContinuedColumns
{
    /// <param name="titles">Those of the new file, or the old ones if it has none.</param>
    /// <exception cref="InputException">A column is missing.</exception>
    public static EdgeColumns Find(InputFile file, ReadingHints hints, string[] titles, int width)
    {
        TableReading earlier = hints.Continues!;
        int source = FindColumn(hints.SourceColumn, earlier.Source, "source")!.Value;
        int target = FindColumn(hints.TargetColumn, earlier.Target, "target")!.Value;
        int? weight = hints.Unweighted ? null : FindColumn(hints.WeightColumn, earlier.Weight, "weight");
        int? time = FindColumn(hints.TimeColumn, earlier.Time, "time");
        if (earlier.Titles.Length == 0 && !hints.NamesEnd && ColumnNames.FindEnds(titles, _ => true) is var (namedSource, namedTarget)
            && (namedSource != source || namedTarget != target))
        {
            throw file.Error(
                $"the earlier rows had no header and their ends in columns {source + 1} and {target + 1}, where this file has others; " +
                "--source-column and --target-column say where they are");
        }

        EdgeColumns columns = new(titles, source, target, weight, time) { Width = width, NamesAreNumbers = earlier.NamesAreNumbers };
        return columns.Checked(file);

        int? FindColumn(string? named, int? old, string role)
        {
            if (named is not null || old is null)
            {
                return EdgeColumns.Find(file, titles, width, named, $"--{role}-column");
            }

            return Follow(earlier, old.Value, titles) ?? throw file.Error(
                $"it lacks {EdgeColumns.Describe(earlier.Titles, old.Value)}, which held the {role} in the earlier rows; " +
                $"its columns are {EdgeColumns.List(titles, width)}, and --{role}-column chooses one");
        }
    }

    /// <summary>Where an old column is now, or null. One that had no title keeps its place.</summary>
    public static int? Follow(TableReading earlier, int column, string[] titles) =>
        earlier.Titles.ElementAtOrDefault(column) is { } title && titles.ElementAtOrDefault(column) != title
            ? ColumnNames.ByTitle(titles, title)
            : column;
}
