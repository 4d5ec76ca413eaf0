using Coterie.Formats.EdgeRows;
using Coterie.Formats.Tables;

namespace Coterie.Formats.EdgeLists;

/// <summary>Guesses the column with the weights, where the user has named none. Guesses are noted.</summary>
/// <param name="columns">With the ends and the time.</param>
internal sealed class WeightGuess(InputFile file, ReadingHints hints, TableSample sample, EdgeTableStart start, EdgeColumns columns)
{
    private const int ThirdColumn = 2;

    // Fewer weights than this may rise from row to row by chance.
    private const int FewestInOrder = 10;

    private IReadOnlyList<SampleRow> Data => start.Data;

    private string[] Titles => columns.Titles;

    /// <summary>Null if there is none.</summary>
    public int? Choose()
    {
        if (start.Header is null)
        {
            return ChooseUntitled();
        }

        if (ColumnNames.FindWeight(Titles) is { } weight && !IsTaken(weight))
        {
            return weight;
        }

        if (ColumnNames.BySimilarTitle(Titles, "value") is { } value && CouldBeWeight(value))
        {
            return value;
        }

        int[] candidates = [.. Enumerable.Range(0, Titles.Length).Where(CouldBeWeight)];

        // A list whose header is only a comment has its weights where other lists have them.
        if (start.HeaderIsRemark && candidates is [ThirdColumn])
        {
            return ThirdColumn;
        }

        if (candidates.Length > 0)
        {
            int likeliest = candidates.LastOrDefault(column => ColumnNames.MayBeWeight(Titles[column]), candidates[0]);
            string example = EdgeColumns.Describe(Titles, likeliest);
            file.Note($"No column is called weight, so every edge weighs 1; --weight-column can choose {example} or another.");
        }

        return null;
    }

    /// <summary>Whether the cell is neither a number nor NetworkX's edge data in braces.</summary>
    private static bool IsWord(string cell) => cell.Any(char.IsLetter) && !WeightCells.IsAmount(cell) && cell[0] != '{';

    private SampleColumn Column(int column) => new(Data, column);

    private int? ChooseUntitled()
    {
        int column = hints.NamesEnd || columns.Target < ThirdColumn ? ThirdColumn : columns.Target + 1;
        SampleColumn cells = Column(column);
        string choice = $"--weight-column {column + 1} takes them for weights";
        if (IsTaken(column) || (column > ThirdColumn && !MostlyHoldsNumbers(column)))
        {
            return null;
        }

        if (cells.AreTimes)
        {
            file.Note($"Column {column + 1} holds times, so every edge weighs 1" + (cells.AreDates ? "." : $"; {choice}."));
            return null;
        }

        if (cells.Count >= FewestInOrder && cells.AreCounter && cells.Values.Overlaps(["0", "1"]) && !sample.IsWhole)
        {
            file.Note($"Column {column + 1} counts the rows, so every edge weighs 1; {choice}.");
            return null;
        }

        if (cells.AreYears || (cells.Count >= FewestInOrder && cells.AreRising && cells.Values.Count >= FewestInOrder))
        {
            file.Note($"Column {column + 1} may hold times or ids; if so, give --unweighted.");
        }

        return !hints.NamesEnd && Data.All(row => IsWord(row[column])) ? PassOverWords(cells) : column;
    }

    /// <summary>Rows that are to be left out must not cost the others their weights.</summary>
    private bool MostlyHoldsNumbers(int column) =>
        hints.SkipsBadRows || hints.Where is not null ? HasManyAmounts(column) : Column(column).AreNumbers;

    /// <summary>Words in the third column are the kinds of the edges, or else the columns are not what they seem.</summary>
    private int? PassOverWords(SampleColumn words)
    {
        SampleColumn sources = Column(columns.Source);
        SampleColumn targets = Column(columns.Target);
        bool areVertices = words.Overlap(sources) > 0 || words.Overlap(targets) > 0;
        bool endsAreVertices = sources.Overlap(targets) > 0 || (sources.AreNumbers && targets.AreNumbers);
        if (areVertices || !(words.AreCategories || endsAreVertices || hints.Where is not null))
        {
            throw file.ErrorAt(
                Data[0].Line,
                $"its third field {SafeText.Quote(Data[0][ThirdColumn])} is no weight; " +
                "--source-column and --target-column say where the ends are, and --unweighted that there are no weights");
        }

        file.Note($"Column 3 holds words such as {SafeText.Quote(Data[0][ThirdColumn])}, so every edge weighs 1.");
        return null;
    }

    private bool IsTaken(int column) => column == columns.Source || column == columns.Target || column == columns.Time;

    private bool CouldBeWeight(int column) => !IsTaken(column) && !ColumnNames.IsIdOrTime(Titles[column]) && HasManyAmounts(column);

    /// <summary>Whether at least half of the filled cells are numbers.</summary>
    private bool HasManyAmounts(int column) =>
        2 * Data.Count(row => WeightCells.IsAmount(row[column])) >= Math.Max(1, Column(column).Count);
}
