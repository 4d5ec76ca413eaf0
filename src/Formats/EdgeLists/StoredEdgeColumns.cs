using Coterie.Contracts.Storage;
using Coterie.Formats.EdgeRows;
using Coterie.Formats.Tables;

namespace Coterie.Formats.EdgeLists;

/// <summary>Says from the titles alone which columns can play a part in the edges, so that no other need be decoded.</summary>
internal static class StoredEdgeColumns
{
    // Where no title names the ends, they are looked for among so many columns.
    private const int SearchedColumns = 8;
    private const int ShownColumns = 32;

    public static ColumnNeed[] Choose(StoredColumn[] columns, long rows, ReadingHints hints)
    {
        string[] titles = Array.ConvertAll(columns, column => column.Title);
        ColumnNeed[] needs = new ColumnNeed[columns.Length];
        TableReading? earlier = hints.Continues;
        int? time = Find(hints.TimeColumn) ?? Follow(earlier?.Time);
        (int Source, int Target)? named = ColumnNames.FindEnds(titles, column => !columns[column].IsTime && column != time);
        int? source = Find(hints.SourceColumn) ?? Follow(earlier?.Source) ?? named?.Source;
        int? target = Find(hints.TargetColumn) ?? Follow(earlier?.Target) ?? named?.Target;
        int? weight = Find(hints.WeightColumn) ?? (earlier is null ? ColumnNames.FindWeight(titles) : Follow(earlier.Weight));
        if (hints.Format is "matrix" or "adjacency" or "sif")
        {
            return Array.ConvertAll(columns, _ => ColumnNeed.Needed);
        }

        if (source is null || target is null)
        {
            bool mayBeMatrix = columns.Count(column => column.IsNumeric) == rows;
            needs.AsSpan(0, mayBeMatrix ? needs.Length : Math.Min(SearchedColumns, needs.Length)).Fill(ColumnNeed.Helpful);
        }

        if (hints.IsPreview && source is not null && target is not null)
        {
            // A preview shows the cells of unused columns too.
            needs.AsSpan(0, Math.Min(ShownColumns, needs.Length)).Fill(ColumnNeed.Helpful);
        }

        if (!hints.Unweighted && weight is null && earlier is null)
        {
            // The first of them is what a note offers as the weight.
            Mark(Enumerable.Range(0, columns.Length).Where(CouldBeWeight).Cast<int?>().FirstOrDefault(), ColumnNeed.Helpful);
            Mark(ColumnNames.BySimilarTitle(titles, "value"), ColumnNeed.Helpful);
        }

        Mark(source, ColumnNeed.Needed);
        Mark(target, ColumnNeed.Needed);
        Mark(hints.Unweighted ? null : weight, ColumnNeed.Needed);
        Mark(time, ColumnNeed.Needed);
        foreach (string name in RowCondition.NamesIn(hints))
        {
            Mark(RowCondition.Find(name, titles, titles.Length, earlier), ColumnNeed.Needed);
        }

        return needs;

        int? Find(string? wanted) => wanted is null ? null : ColumnNames.ByTitleOrNumber(titles, titles.Length, wanted);

        int? Follow(int? old) => old is null ? null : ContinuedColumns.Follow(earlier!, old.Value, titles);

        bool CouldBeWeight(int column) => columns[column].IsNumeric
            && column != source && column != target && column != time && !ColumnNames.IsIdOrTime(titles[column]);

        void Mark(int? column, ColumnNeed need)
        {
            if (column < needs.Length)
            {
                needs[column.Value] = need;
            }
        }
    }
}
