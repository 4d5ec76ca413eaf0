using Coterie.Formats.Tables;

namespace Coterie.Formats.EdgeRows;

/// <summary>Watches a table whose titles name two kinds of thing, such as users and items, for a name that both columns have.</summary>
internal sealed class TwoKinds(InputFile file, EdgeColumns columns)
{
    // Ids that are counted separately meet early, so a bounded watch finds them and costs a large table nothing.
    private const int WatchedRows = 200_000;
    private const int Slots = 1 << 14;

    // The last vertex of each side that fell into a slot, plus 1.
    private readonly int[] _sources = new int[Slots];
    private readonly int[] _targets = new int[Slots];
    private int _rows;

    /// <summary>Null if the titles give no cause.</summary>
    public static TwoKinds? Suspect(InputFile file, EdgeColumns columns) =>
        Math.Max(columns.Source, columns.Target) < columns.Titles.Length
        && KindTitles.Differ(columns.Titles[columns.Source], columns.Titles[columns.Target])
            ? new(file, columns)
            : null;

    /// <returns>Whether to go on.</returns>
    public bool Watch(int source, int target, TableRow row)
    {
        _sources[source & (Slots - 1)] = source + 1;
        _targets[target & (Slots - 1)] = target + 1;
        bool sourceIsShared = _targets[source & (Slots - 1)] == source + 1;
        if (!sourceIsShared && _sources[target & (Slots - 1)] != target + 1)
        {
            _rows++;
            return _rows < WatchedRows;
        }

        string name = row.Text(sourceIsShared ? columns.Source : columns.Target);
        file.Note(
            $"The same {(SampleColumn.IsInteger(name) ? "number" : "name")} in {SafeText.Quote(columns.Titles[columns.Source])} " +
            $"and in {SafeText.Quote(columns.Titles[columns.Target])} is one vertex, as {SafeText.Quote(name)} is; " +
            "if they are different kinds of thing, --two-mode keeps them apart.");
        return false;
    }
}
